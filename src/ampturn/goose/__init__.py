"""Publish and subscribe to GOOSE."""
