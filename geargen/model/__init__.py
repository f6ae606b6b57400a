"""What a design is made of: dimensions, features, parts, joints and assemblies; its calculation sheet and its report."""
