//! A machine that moves its state out, matches on it with the event, and puts a new one back.

#[ferroshade_ui_tests::differential]
mod subject {
    use core::mem::{discriminant, replace, take};

    #[derive(Default)]
    enum State {
        #[default]
        Idle,
        Filling {
            buffer: Buffer,
            wanted: usize,
        },
        Draining(Buffer, u32),
        Failed(u32),
    }

    #[derive(Default)]
    struct Buffer {
        words: [u32; 3],
        len: usize,
    }

    enum Event {
        Open(usize),
        Data(u32),
        Tick,
        Reset,
    }

    #[derive(Default)]
    struct Machine {
        state: State,
        output: u32,
        changes: u32,
    }

    impl Machine {
        fn handle(&mut self, event: &Event) {
            use {Event::*, State::*};
            let before = discriminant(&self.state);
            self.state = match (take(&mut self.state), event) {
                (Failed(code), Reset) => {
                    self.output ^= code;
                    Idle
                }
                (failed @ Failed(_), _) => failed,
                (Idle, &Open(wanted @ 1..=3)) => Filling {
                    buffer: Buffer::default(),
                    wanted,
                },
                (Filling { mut buffer, wanted }, Data(word)) => {
                    let at = buffer.len;
                    buffer.words[replace(&mut buffer.len, at + 1)] = *word;
                    if buffer.len == wanted {
                        Draining(buffer, 1)
                    } else {
                        Filling { buffer, wanted }
                    }
                }
                (Draining(Buffer { len: 0, .. }, _), _) => Idle,
                (Draining(Buffer { words, len }, weight), Tick | Data(_)) => {
                    self.output = self
                        .output
                        .wrapping_mul(7)
                        .wrapping_add(words[len - 1] * weight);
                    Draining(
                        Buffer {
                            len: len - 1,
                            words,
                        },
                        weight + 1,
                    )
                }
                (Filling { buffer, .. } | Draining(buffer, _), Open(n)) => {
                    Failed((buffer.len * 16 + n) as u32)
                }
                (state, _) => state,
            };
            self.changes += u32::from(before != discriminant(&self.state));
        }
    }

    pub fn driven(a: u32, b: u32) -> [u32; 2] {
        let mut machine = Machine::default();
        for i in 0..24 {
            let n = a.wrapping_add(i).wrapping_mul(b | 0x9e37_79b1) >> 26;
            machine.handle(&match n % 8 {
                0 | 1 => Event::Open(n as usize / 16),
                2..6 => Event::Data(n),
                6 => Event::Tick,
                _ => Event::Reset,
            });
        }
        [machine.output, machine.changes]
    }
}
