//! Numbers and geometry.

fn with_libm(a: f32, b: f32) -> [f32; 3] {
    [libm::erff(b), libm::cbrtf(a), libm::atan2f(a, b)]
}

fn with_num_complex(a: f32, b: f32) -> [f32; 4] {
    use num_complex::Complex;
    let (c, mut z) = (Complex::new(a, b) / 2000.0, Complex::new(0.0, 0.0));
    for _ in 0..4 {
        z = z * z + c;
    }
    let total: Complex<f32> = [z, c.exp(), c.conj().powu(3)].iter().sum();
    [total.re, total.im, z.norm(), (c + 2.0).sqrt().arg()]
}

fn with_num_integer(a: u32, b: u32) -> [u32; 4] {
    use num_integer::{Integer, Roots};
    [
        a.gcd(&b),
        (a % 999).lcm(&(b % 999)),
        Roots::sqrt(&a) + b.cbrt(),
        a.nth_root(5),
    ]
}

fn with_euclid(a: f32, b: f32) -> [f32; 3] {
    use euclid::default::{Box2D, Transform2D};
    use euclid::{Angle, point2, vec2};
    let point = Transform2D::rotation(Angle::degrees(30.0))
        .then_translate(vec2(1.0, 2.0))
        .transform_point(point2(a, b));
    [
        point.x,
        point.to_vector().length(),
        Box2D::new(point2(0.0, 0.0), point2(9.0, 9.0))
            .inflate(a, b)
            .area(),
    ]
}

fn with_easer(a: f32, b: f32) -> [f32; 2] {
    use easer::functions::{Bounce, Easing, Sine};
    [
        Bounce::ease_out(a.abs() % 1.0, 0.0, b, 1.0),
        Sine::ease_in_out(b.abs() % 1.0, a, 2.0, 1.0),
    ]
}

ferroshade_ui_tests::agree! {
    with_libm(f32) -> [f32; 3];
    with_num_complex(f32) -> [f32; 4];
    with_num_integer(u32) -> [u32; 4];
    with_euclid(f32) -> [f32; 3];
    with_easer(f32) -> [f32; 2];
}
