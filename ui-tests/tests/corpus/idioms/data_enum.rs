//! An enum with unit, tuple and struct variants, matched through a reference.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    enum Shape {
        Empty,
        Square(f32),
        Rect { width: f32, height: f32 },
        Tiles(u32, f32),
    }

    fn area(shape: &Shape) -> f32 {
        match shape {
            Shape::Empty => 0.0,
            Shape::Square(side) => side * side,
            Shape::Rect { width, height } => width * height,
            Shape::Tiles(count, each) => *count as f32 * each,
        }
    }

    pub fn case(x: f32, y: f32) -> f32 {
        let shape = if x == y {
            Shape::Square(x)
        } else if x < -2.0 {
            Shape::Empty
        } else if y < 0.0 {
            Shape::Tiles(3, x)
        } else {
            Shape::Rect {
                width: x,
                height: y,
            }
        };
        area(&shape) + 1.0
    }
}
