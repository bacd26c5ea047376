"""A made-up stock whose truth is known, and the records that a field crew would have of it."""

from fishdb.demo.simulation.records import Simulation, simulate

__all__ = ["Simulation", "simulate"]
