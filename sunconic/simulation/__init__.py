"""Simulated mirrors and labs, for the demo and for trying methods where the truth is known."""

from sunconic.simulation.mirrors import SAMPLES, true_value
from sunconic.simulation.round_robin import LABS, PLAN, SimulatedSpectrum, simulate_round_robin

__all__ = ["LABS", "PLAN", "SAMPLES", "SimulatedSpectrum", "simulate_round_robin", "true_value"]
