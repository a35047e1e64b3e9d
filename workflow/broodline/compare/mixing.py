"""R-hat and effective sample size (ESS), as Stan defines them (Vehtari et al. 2021).

Stan's and ArviZ's own functions take one quantity at a time, and on a small model take a fifth as long as
sampling it. These take all at once, and the tests hold them to Stan's results.
"""

import numpy as np
from scipy import fft
from scipy.special import ndtri

from broodline.draws import Draws

AT_ONCE = 200_000  # values, so that the working arrays stay in the processor's cache


def r_hat_and_ess(draws: Draws) -> Draws:
    """Split R-hat and bulk ESS, as two rows, of (quantity, chain, draw). They are NaN for a constant."""
    size = max(AT_ONCE // draws[0].size, 1)
    with np.errstate(all="ignore"):
        return np.hstack([_both(draws[k : k + size]) for k in range(0, len(draws), size)])


def _both(draws: Draws) -> Draws:
    half = draws.shape[2] // 2  # a chain of odd length loses its middle draw
    halves = np.concatenate([draws[..., :half], draws[..., -half:]], axis=1).astype(float, order="C")
    usable = np.isfinite(halves).all(axis=(1, 2)) & (np.ptp(halves, axis=(1, 2)) > 0)
    bulk = _normal_scores(halves)
    tails = _normal_scores(np.abs(halves - np.median(halves, axis=(1, 2), keepdims=True)))
    return np.where(usable, [np.fmax(_r_hat(bulk), _r_hat(tails)), _ess(bulk)], np.nan)


def _normal_scores(halves: Draws) -> Draws:
    """Each draw's rank among its quantity's, as a normal quantile. Equal draws share their mean rank."""
    values = halves.reshape(len(halves), -1)
    n, order = values.shape[1], values.argsort(axis=1)
    order += n * np.arange(len(values))[:, None]
    ordered = values.ravel()[order]
    starts = np.flatnonzero(np.diff(ordered, axis=1, prepend=np.nan))  # of each run of equal draws
    lengths = np.diff(starts, append=values.size)
    scores = np.empty(values.size)
    by_half_rank = ndtri((np.arange(2 * n) / 2 + 0.625) / (n + 0.25))
    scores[order.ravel()] = np.repeat(by_half_rank[2 * (starts % n) + lengths - 1], lengths)
    return scores.reshape(halves.shape)


def _variances(halves: Draws) -> tuple[Draws, Draws]:
    """Within the chains, and with that between them added."""
    within, n = halves.var(axis=2, ddof=1).mean(axis=1), halves.shape[2]
    return within, within * (n - 1) / n + halves.mean(axis=2).var(axis=1, ddof=1)


def _r_hat(halves: Draws) -> Draws:
    within, total = _variances(halves)
    return np.sqrt(total / within)


def _ess(halves: Draws) -> Draws:
    """Autocorrelations are summed in pairs, for as long as the pairs are positive, and made never to rise."""
    n, (within, total) = halves.shape[2], _variances(halves)
    length = fft.next_fast_len(2 * n, real=True)
    waves = fft.rfft(halves - halves.mean(axis=2, keepdims=True), length)
    covariance = fft.irfft((waves.real**2 + waves.imag**2).mean(axis=1), length)[:, :n] / n
    rho = 1 - (within[:, None] - covariance) / total[:, None]
    rho[:, 0] = 1
    even, odd = rho[:, : max(n - 2, 2) // 2 * 2].reshape(len(rho), -1, 2).transpose(2, 0, 1)
    pairs = even + odd
    pairs[:, -1] = 0
    kept = np.minimum.accumulate(np.maximum(pairs, 0), axis=1)
    following = np.maximum(even[np.arange(len(rho)), (kept > 0).sum(axis=1)], 0)
    size = halves[0].size
    return size / np.maximum(2 * kept.sum(axis=1) - 1 + following, 1 / np.log10(size))
