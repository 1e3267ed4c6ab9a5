"""The one furnace test of a shaped section, as docs/validation.md gives it. Nothing is tuned to it."""

import numpy as np
import pytest
from shapely import LineString, box

import fireprob as fp

# Wainman and Kirby, read second-hand from example 7 of OpenSees for Fire: °C from 5 to 40 min.
LOWER_FLANGE_AND_WEB = [194, 378, 537, 624, 683, 716, 734, 758]
UPPER_FLANGE = [88, 182, 267, 354, 443, 533, 563, 589]


def test_a_bare_beam_under_a_slab_is_predicted_too_hot(iso):
    profile = fp.members.ISection(height=259.6, width=147.3, web=7.2, flange=12.7, root=7.6)  # UB 254 × 146 × 43
    steel = fp.sections.partly_encased(profile).parts[1][0]
    top = profile.height / 2
    over_the_slab = LineString([(-321, top), (-321, top + 130), (321, top + 130), (321, top)])
    section = fp.sections.Section([(steel, "steel"), (box(-321, top, 321, top + 130), "concrete")], over_the_slab)
    x, y = profile.width / 4, top - profile.flange / 2
    found = fp.heat.field(section, iso, np.arange(5, 41, 5), {"lower": (x, -y), "web": (0, 0), "upper": (x, y)})
    error = found.temperature.values - np.transpose([LOWER_FLANGE_AND_WEB, LOWER_FLANGE_AND_WEB, UPPER_FLANGE])
    assert error.mean(axis=0) == pytest.approx([109, 140, 159], abs=3)
    assert error.min(axis=0) == pytest.approx([70, 112, 54], abs=3)
    assert error.max(axis=0) == pytest.approx([146, 215, 208], abs=3)
