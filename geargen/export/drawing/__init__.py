"""Drawings of parts and assemblies, made from their features and joints, and the lists that go with them."""
