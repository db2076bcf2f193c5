"""YAML as text that remembers its lines."""
