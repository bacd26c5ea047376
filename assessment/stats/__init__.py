"""Estimators and models. Arrays and frozen dataclasses go in, results come out."""
