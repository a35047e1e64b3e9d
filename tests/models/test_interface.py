"""What a new family must write, and what it may leave out."""

import pytest

from broodline.models import family_named, protocols
from broodline.models.family import StanFamily
from broodline.project.study import families


def test_a_stan_family_needs_six_members():
    without_default = {name for name in StanFamily.__annotations__ if not hasattr(StanFamily, name)}
    needed = StanFamily.__abstractmethods__ | without_default
    assert needed == {"read", "models", "program", "parameters", "stan_data", "label"}


def test_a_protocol_that_is_half_written_is_refused():
    class HalfATrial(type(family_named("mark_recapture")), protocols.RunsTrial):
        def trial(self, study, model):
            return model

    with pytest.raises(TypeError, match="after_trial"):
        HalfATrial()


@pytest.mark.parametrize("name", [*families(), "spawner_recruit.pairs", "spawner_recruit.pooled"])
def test_no_family_has_the_method_of_a_protocol_that_it_does_not_name(name):
    family = family_named(name)
    never_called = [
        method
        for protocol in vars(protocols).values()
        for method in getattr(protocol, "__abstractmethods__", ())
        if hasattr(family, method) and not isinstance(family, protocol)
    ]
    assert never_called == []
