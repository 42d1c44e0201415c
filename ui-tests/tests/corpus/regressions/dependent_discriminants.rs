//! A discriminant may use earlier and later variants of its enum, through constants too.

#[ferroshade_ui_tests::differential]
mod subject {
    const BASE: isize = Level::Middle as isize * 2;

    #[derive(Clone, Copy)]
    enum Level {
        Low = Level::Next as isize - 20,
        Middle = 7,
        Next,
        High = BASE + 1,
    }

    pub fn case(a: u32, b: u32) -> [i32; 2] {
        let levels = [Level::Low, Level::Middle, Level::Next, Level::High];
        [levels[((a ^ b) % 4) as usize] as i32, BASE as i32]
    }
}
