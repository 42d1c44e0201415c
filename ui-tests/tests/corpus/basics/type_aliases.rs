//! Type aliases for a scalar, an array and a struct, in signatures, casts and literals.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    type Metres = f32;
    type Path = [Metres; 3];
    type Leg = Segment;

    struct Segment {
        start: Metres,
        end: Metres,
    }

    fn span(leg: Leg) -> Metres {
        leg.end - leg.start
    }

    pub fn case(x: f32, y: f32) -> f32 {
        let stops: Path = [x, y, 4 as Metres];
        span(Leg {
            start: stops[0],
            end: stops[1],
        }) * 2.0
            + stops[2]
    }
}
