"""The demo stocks: published records, and a simulated stock for the detail they lack."""

from fishdb.demo.load import load_demo

__all__ = ["load_demo"]
