//! The shader library, called as ordinary Rust.

use ferroshade::prelude::*;
use shader_noise::{Rng, gradient_noise};

#[test]
fn the_first_numbers_of_neighbouring_seeds_fill_the_range_evenly() {
    let mut tenths = [0; 10];
    for seed in 0..20_000 {
        tenths[(Rng::new(seed).unit() * 10.0) as usize] += 1;
    }
    assert!(
        tenths.iter().all(|count| (1850..2150).contains(count)),
        "{tenths:?}"
    );
}

#[test]
fn points_on_the_sphere_have_no_direction_in_common() {
    let mut rng = Rng::new(1);
    let points: Vec<Vec3f> = (0..10_000).map(|_| rng.on_sphere()).collect();
    assert!(points.iter().all(|point| point.is_normalized()));
    assert!(
        points
            .iter()
            .fold(Vec3f::ZERO, |sum, &point| sum + point)
            .length()
            < 300.0
    );
}

#[test]
fn noise_is_continuous_across_cells_and_zero_at_their_corners() {
    let along = |i: i32| gradient_noise(vec3(1.0, 0.7, -0.4) * (i as f32 / 200.0) + 0.3);
    assert!((-1000..1000).all(|i| (along(i) - along(i + 1)).abs() < 0.02));
    assert!((-1000..1000).any(|i| along(i).abs() > 0.2));
    assert_eq!(gradient_noise(vec3(-3.0, 0.0, 7.0)), 0.0);
}
