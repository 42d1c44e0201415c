//! Traits for shader code that is generic over scalars, vectors or matrices.
