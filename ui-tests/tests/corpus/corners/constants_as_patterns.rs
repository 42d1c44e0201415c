//! A constant in a pattern is compared by its structure, through references too.

#[ferroshade_ui_tests::differential]
mod subject {
    #[derive(PartialEq)]
    enum Value<'a> {
        Small(u32),
        Large(u32),
        Shared(&'a u32),
    }

    const fn classify(n: u32) -> Value<'static> {
        let mut even = 0;
        while even < n {
            even += 2;
        }
        if even > 2 {
            Value::Large(n)
        } else {
            Value::Small(n)
        }
    }

    const THREE: Value<'static> = classify(3);

    pub fn variant(a: u32, b: u32) -> u32 {
        let value = match b % 3 {
            0 => Value::Small(a),
            1 => Value::Large(a),
            _ => Value::Shared(&a),
        };
        match value {
            THREE => 1,
            _ => b & 6,
        }
    }

    const MAGIC: &[u32] = &[1, 2];

    pub fn slice(a: u32, b: u32) -> u32 {
        match &[a, b][..] {
            MAGIC => 1,
            _ => 2,
        }
    }

    #[derive(PartialEq)]
    struct Route<'a> {
        first: &'a u32,
        legs: &'a [Option<&'a u32>],
    }

    const DIRECT: Route<'static> = Route {
        first: &1,
        legs: &[],
    };
    const DETOUR: Route<'static> = Route {
        first: &1,
        legs: &[None, Some(&2)],
    };

    pub fn nested(a: u32, b: u32) -> u32 {
        let (first, second) = (a & 1, b & 3);
        let legs = [(a & 8 != 0).then_some(&first), Some(&second)];
        match (Route {
            first: &first,
            legs: &legs[..(a as usize >> 1) % 3],
        }) {
            DIRECT => 1,
            DETOUR => 2,
            _ => 3,
        }
    }

    const LONG: &[Option<u32>] = &[Some(3); 50];

    pub fn long(a: u32, b: u32) -> u32 {
        let mut all = [Some(3); 51];
        all[a as usize % 51] = (b & 4 == 0).then_some(b & 3);
        u32::from(matches!(&all[(a >> 8) as usize & 1..], LONG))
    }
}
