"""Polyhedra: their vertices, projections and volumes."""
