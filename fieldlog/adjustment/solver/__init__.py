"""The least-squares arithmetic: observation equations, sparse normals and their iteration."""
