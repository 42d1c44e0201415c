//! Sphere tracing, for a fixed number of steps, through shapes composed by a trait.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    type Point = [f32; 3];

    fn length(p: Point) -> f32 {
        p.iter().map(|c| c * c).sum::<f32>().sqrt()
    }

    trait Field: Sized {
        fn distance(&self, p: Point) -> f32;
        fn moved(self, offset: Point) -> Moved<Self> {
            Moved {
                inner: self,
                offset,
            }
        }

        fn union<Other: Field>(self, other: Other) -> Union<Self, Other> {
            Union(self, other)
        }
    }

    struct Ball {
        radius: f32,
    }

    struct Cube {
        half_side: f32,
    }

    struct Wall;

    struct Moved<F> {
        inner: F,
        offset: Point,
    }

    struct Union<A, B>(A, B);

    impl Field for Ball {
        fn distance(&self, p: Point) -> f32 {
            length(p) - self.radius
        }
    }

    impl Field for Cube {
        fn distance(&self, p: Point) -> f32 {
            length(p.map(|c| (c.abs() - self.half_side).max(0.0) + 0.001))
        }
    }

    impl Field for Wall {
        fn distance(&self, [_, _, z]: Point) -> f32 {
            -z
        }
    }

    impl<F: Field> Field for Moved<F> {
        fn distance(&self, p: Point) -> f32 {
            self.inner
                .distance(std::array::from_fn(|i| p[i] - self.offset[i]))
        }
    }

    impl<A: Field, B: Field> Field for Union<A, B> {
        fn distance(&self, p: Point) -> f32 {
            self.0.distance(p).min(self.1.distance(p))
        }
    }

    fn march(scene: &impl Field, x: f32, y: f32) -> f32 {
        let mut depth = 0.0;
        for _ in 0..10 {
            depth += 0.8 * scene.distance([x, y, depth]);
        }
        depth
    }

    pub fn case(x: f32, y: f32) -> f32 {
        let ball = Ball { radius: 1.0 }.moved([0.5, 0.0, 3.0]);
        let cube = Cube { half_side: 0.6 }.moved([-1.0, 0.75, 4.0]);
        let scene = ball.union(cube).union(Wall.moved([0.0, 0.0, 6.0]));
        march(&scene, x, y)
    }
}
