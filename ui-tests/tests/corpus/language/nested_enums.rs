//! Generic enums inside each other, changed in place through deep patterns.

#![allow(clippy::unnecessary_literal_unwrap)]

#[ferroshade_ui_tests::differential]
mod subject {
    #[derive(Clone, Copy, PartialEq, Default)]
    enum Slot<K, V> {
        #[default]
        Empty,
        Deleted,
        Full {
            key: K,
            value: V,
        },
    }

    #[derive(Clone, Copy, PartialEq)]
    enum Value {
        Flag(bool),
        Span(i32, i32),
        Table([Option<u32>; 2]),
    }

    #[derive(Clone, Copy, PartialEq)]
    enum Never {}

    type Entry = Slot<(u32, bool), Result<Option<Value>, Option<u32>>>;

    fn entry(n: u32) -> Entry {
        let value = match n >> 2 & 7 {
            0 => Err(None),
            1 => Err(Some(n)),
            2 => Ok(None),
            3 | 4 => Ok(Some(Value::Flag(n & 32 == 0))),
            5 => Ok(Some(Value::Span(-((n % 7) as i32), 3))),
            _ => Ok(Some(Value::Table([n.checked_sub(100), Some(n % 3)]))),
        };
        match n % 7 {
            0 => Slot::default(),
            4 => Slot::Deleted,
            _ => Entry::Full {
                key: (n % 3, n > 50),
                value,
            },
        }
    }

    fn advance(slot: &mut Entry) {
        match slot {
            Slot::Full {
                value: Ok(Some(Value::Flag(flag))),
                key: (_, seen),
            } => core::mem::swap(flag, seen),
            Slot::Full {
                value: Ok(Some(Value::Span(low, high))),
                ..
            } if *low < -2 => (*low, *high) = (*high, *low),
            Slot::Full {
                value: Ok(Some(Value::Table([first @ None, Some(n)]))),
                ..
            } => *first = Some(*n + 1),
            Slot::Full {
                value: value @ (Err(None) | Ok(None)),
                key,
            } => *value = Err(Some(key.0)),
            Slot::Full { .. } => *slot = Slot::Deleted,
            other => *other = Slot::Empty,
        }
    }

    fn score(slot: Entry) -> u32 {
        let Slot::Full {
            key: (key, seen),
            value,
        } = slot
        else {
            return (slot == Slot::Deleted) as u32;
        };
        let inner = match value {
            Err(Some(n)) | Ok(Some(Value::Table([Some(n), _] | [_, Some(n)]))) => n % 1000,
            Ok(Some(Value::Span(low, high))) => (low * 10 + high + 100) as u32,
            Ok(Some(Value::Flag(true))) => 5,
            Ok(_) | Err(None) => 6,
        };
        inner * 100 + key * 10 + seen as u32 + 2
    }

    pub fn in_place(a: u32, b: u32) -> [u32; 5] {
        let mut slots = [entry(a), entry(b), entry(a ^ b)];
        advance(&mut slots[(b % 3) as usize]);
        slots.iter_mut().skip(1).for_each(advance);
        let [x, y, z] = slots.map(score);
        [
            x,
            y,
            z,
            (slots[0] == slots[1]) as u32,
            (entry(a) != entry(b % 64)) as u32,
        ]
    }

    pub fn uninhabited(a: u32, b: u32) -> u32 {
        let sure: Result<u32, Never> = Ok(a);
        let Ok(first) = sure;
        let second = Ok::<u32, Never>(b).unwrap_or_else(|never| match never {});
        first ^ second >> 1
    }
}
