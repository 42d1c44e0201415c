use ferroshade::prelude::*;

pub fn peek(image: &TextureStorage2d<Rgba8Unorm, WriteOnly>) -> Vec4f {
    image.load(Vec2u::ZERO)
}

pub fn poke(image: &TextureStorage2d<Rgba8Unorm, ReadOnly>) {
    image.store(Vec2u::ZERO, Vec4f::ONE);
}

fn main() {}
