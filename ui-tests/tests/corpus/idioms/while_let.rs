//! `while let` draining a fixed-size stack.

#[ferroshade_ui_tests::differential]
mod subject {
    use ferroshade::prelude::*;

    struct Stack {
        items: [u32; 4],
        len: usize,
    }

    impl Stack {
        fn pop(&mut self) -> Option<u32> {
            if self.len == 0 {
                return None;
            }
            self.len -= 1;
            Some(self.items[self.len])
        }
    }

    pub fn case(a: u32, b: u32) -> u32 {
        let mut stack = Stack {
            items: [a % 10, b % 10, 3, 4],
            len: (b % 5) as usize,
        };
        let mut digits = 0;
        while let Some(top) = stack.pop() {
            digits = digits * 10 + top;
        }
        digits
    }
}
