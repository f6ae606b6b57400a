"""Engineering calculations, without the kernel. Lengths are mm, forces N and stresses MPa."""
