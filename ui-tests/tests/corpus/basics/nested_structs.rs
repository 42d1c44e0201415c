//! Structs inside structs and arrays, changed through long paths and copied by value.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    #[derive(Clone, Copy)]
    struct Point {
        x: f32,
        y: f32,
    }

    #[derive(Clone, Copy)]
    struct Triangle {
        corners: [Point; 3],
        centre: Point,
    }

    pub fn case(x: f32, y: f32) -> f32 {
        let origin = Point { x: 0.0, y: 0.0 };
        let mut shape = Triangle {
            corners: [origin; 3],
            centre: origin,
        };
        shape.corners[1].x = x;
        shape.corners[2] = Point { x: 1.0, y };
        let saved = shape;
        shape.corners[1].x += 10.0;
        shape.centre.y = shape.corners[2].y * 0.5;
        saved.corners[1].x + shape.corners[1].x * 2.0 + shape.centre.y + saved.centre.y
    }
}
