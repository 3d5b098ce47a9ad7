"""Plane trees and forests, with their files, their samplers and their classes."""
