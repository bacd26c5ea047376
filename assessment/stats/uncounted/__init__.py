"""Estimates of the fish that passed while a site was not counting."""
