"""Formulas, and the engines that solve them."""
