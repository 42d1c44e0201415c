//! A reference that a closure gives out leads to the variable, and outlives the closure.
#[ferroshade_ui_tests::differential]
mod subject {
    pub fn returned(a: u32, b: u32) -> u32 {
        let sum = a ^ b;
        let mut slot = Some(|| &sum);
        let kept = slot.as_ref().map_or(&b, |get| get());
        slot = None;
        *kept + u32::from(slot.is_some())
    }

    pub fn stored(a: u32, b: u32) -> u32 {
        let (sum, mut kept) = (a ^ b, &b);
        let mut slot = Some(|| kept = &sum);
        if let Some(store) = &mut slot {
            store();
        }
        slot = None;
        u32::from(slot.is_some()) + *kept
    }

    fn lend<'a>(slot: &mut Option<impl Fn(&mut &'a u32)>, into: &mut &'a u32) {
        if let Some(store) = slot {
            store(into);
        }
        *slot = None;
    }

    pub fn through_an_argument(a: u32, b: u32) -> u32 {
        let (sum, mut kept) = (a ^ b, &b);
        lend(&mut Some(|into: &mut _| *into = &sum), &mut kept);
        *kept
    }
}
