//! An `Option` of a reference that a loop sets keeps its meaning when its tag shares the index.

#[ferroshade_ui_tests::differential]
mod subject {
    fn gap(item: u32, target: u32) -> Option<u32> {
        if item % 3 == 0 {
            return None;
        }
        item.checked_sub(target)
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let items = [a % 16, b % 16, a / 7 % 16, b / 5 % 16];
        let (mut least, mut nearest) = (u32::MAX, None);
        for item in &items {
            if let Some(gap) = gap(*item, a % 13)
                && gap < least
            {
                (least, nearest) = (gap, Some(item));
            }
        }
        // This reference outlives the `Some` that it came from.
        let (mut latest, mut kept) = (None, &items[0]);
        for item in &items {
            if let Some(earlier) = latest {
                latest = None;
                kept = earlier;
            } else if item % 2 == 1 {
                latest = Some(item);
            }
        }
        nearest.map_or(99, |item| *item) * 10_000 + kept * 100 + latest.map_or(99, |item| *item)
    }
}
