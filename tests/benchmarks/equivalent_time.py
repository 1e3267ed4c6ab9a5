"""Equivalent times of protected steel in an office, beside sfeprapy on the same fires; and 10,000 for a slab."""

import warnings

import numpy as np
from sfeprapy.mcs0.mcs0_calc import teq_main

import fireprob as fp
from tests.benchmarks.timing import seconds, timed

ROOM = fp.fires.Compartment.from_dimensions(20, 20, 3, [(40, 1.8)], thermal_inertia=1500).used_as("office")
SAMPLES, PEER_SAMPLES, CRITICAL = 10_000, 400, 550
TIMBER = dict.fromkeys(("timber_charring_rate", "timber_hc", "timber_density", "timber_exposed_area"), 0)


def beam(thickness):
    board = fp.heat.Layer(thickness, fp.heat.Material(0.2, 1700, 800))
    return fp.members.SteelBeam(section="HEB300", yield_strength=355, protection=board, section_factor=126)


def by_sfeprapy(load, opening):
    """The equivalent time in min, and the protection in mm that it sizes for this fire to reach CRITICAL."""
    found = teq_main(
        "office", 1, 1, 0, beam_cross_section_area=0.017, beam_position_vertical=3, beam_position_horizontal=10,
        beam_rho=7850, fire_time_duration=18_000, fire_time_step=30, fire_combustion_efficiency=1, fire_gamma_fi_q=1,
        fire_hrr_density=0.25, fire_load_density=load, fire_mode=0, fire_nft_limit=1323, fire_spread_speed=0.01,
        fire_t_alpha=300, fire_tlim=1200, protection_c=1700, protection_k=0.2, protection_rho=800,
        protection_protected_perimeter=0.017 * 126, room_breadth=20, room_depth=20, room_height=3,
        room_wall_thermal_inertia=1500, solver_temperature_goal=CRITICAL + 273.15, solver_max_iter=20,
        solver_thickness_lbound=0.0001, solver_thickness_ubound=0.05, solver_tol=1, window_height=1.8,
        window_open_fraction=opening / ROOM.max_opening_factor, window_width=40, window_open_fraction_permanent=0,
        timber_solver_tol=1, timber_solver_ilim=1, **TIMBER,
    )  # fmt: skip
    return found["solver_time_equivalence_solved"] / 60, 1e3 * found["solver_protection_thickness"]


def ours(member, fire=ROOM.fire):
    return fp.risk.equivalent_time(member, fire, samples=SAMPLES, seed=1)


if __name__ == "__main__":
    slab = fp.papers.slab_inputs()[0]
    tuned, found = seconds(lambda: ours(beam(10))), ours(beam(10)).isel(sample=slice(PEER_SAMPLES))
    print(f"10,000 equivalent times: steel {tuned:.2f} s; a slab {seconds(lambda: ours(slab)):.2f} s")
    fires = np.c_[found.fire_load, found.opening_factor]
    taken, theirs = timed(lambda: np.array([by_sfeprapy(*each) for each in fires], float))
    taken *= SAMPLES / PEER_SAMPLES
    print(f"sfeprapy: {taken:.0f} s, {taken / tuned:.0f} times as long")
    sized = (theirs[:, 0] > 0) & (theirs[:, 1] > 1) & np.isfinite(theirs).all(axis=1)
    warnings.filterwarnings("ignore", "Eq. 4.27|EN 1991-1-2 Annex A")  # the peer sizes heavy layers
    alike = [
        ours(beam(thickness), fp.fires.parametric(opening, load, 1500, 400, 1040)).equivalent_time.item()
        for (load, opening), thickness in zip(fires[sized], theirs[sized, 1], strict=True)
    ]
    print(f"min at 20, 50, 80 and 95 %, of the {sized.sum()} fires for which sfeprapy sizes over 1 mm:")
    rows = {"sfeprapy": theirs[sized, 0], "ours, 10 mm": found.equivalent_time[sized], "ours, its thickness": alike}
    for name, times in rows.items():
        print(f"  {name:20}", np.quantile(times, [0.2, 0.5, 0.8, 0.95]).round(1))
    print(f"with its thickness, 95 % agree within {np.quantile(abs(alike - theirs[sized, 0]), 0.95):.1f} min")
