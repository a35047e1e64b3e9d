"""Draws shared among models."""

import numpy as np

from broodline.futures.sharing import Share, deal, share_out


def test_shares_follow_the_weights_and_sum_to_the_total():
    assert share_out({"a": 1, "b": 3}, 8) == [Share("a", 2), Share("b", 6)]
    assert [share.size for share in share_out(dict.fromkeys("abc", 1 / 3), 100)] == [33, 34, 33]


def test_a_share_spans_its_models_draws_and_repeats_them_if_it_must():
    draws = {"x": np.arange(9.0), "y": np.arange(18.0).reshape(9, 2)}
    picked = Share("a", 3).of(draws)
    assert picked["x"].tolist() == [0, 4, 8] and picked["y"].tolist() == [[0, 1], [8, 9], [16, 17]]
    assert Share("a", 5).rows(3).tolist() == [0, 0, 1, 1, 2]


def test_a_deal_uses_each_draw_once_and_pairs_populations_at_random():
    rng = np.random.default_rng(1)
    one, other = (deal({"a": 0.75, "b": 0.25}, 400, 5, rng) for _ in range(2))
    rows = [hand.rows(1500) for hand in one if hand.model == "a"]
    assert {len(x) for x in rows} == {5} and sorted(np.hstack(rows)) == list(range(1500))
    assert 12 < sum(x.model == y.model == "b" for x, y in zip(one, other, strict=True)) < 38  # 25 by chance
    first, second = (deal({"a": 1}, 1, 1000, rng)[0].rows(1000) for _ in range(2))
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.1
