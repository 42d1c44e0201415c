//! Jumps out of the middle of expressions, through labelled blocks and loops with values.

#![allow(clippy::diverging_sub_expression)]

#[ferroshade_ui_tests::differential]
mod subject {
    fn three(x: u32, y: u32, z: u32) -> u32 {
        x * 100 + y * 10 + z
    }

    pub fn out_of_operands(a: u32, b: u32) -> u32 {
        let mut total = 0;
        'rows: for row in 0..6 {
            for column in 0..6 {
                let bit = a >> (row * 5 + column) & 3;
                total += three(
                    if bit == 3 { continue } else { bit },
                    match (b >> column) % 7 {
                        5 => continue 'rows,
                        6 if row > 3 => break 'rows,
                        n => n,
                    },
                    (row != column || bit > 0 || return total + 1) as u32,
                );
            }
            total += 7;
        }
        total
    }

    pub fn values_through_labels(a: u32, b: u32) -> [u32; 3] {
        let mut steps = 0;
        let (x, y) = 'search: loop {
            steps += 1;
            let skip = 'decide: {
                if steps > 6 {
                    break 'search (0, steps);
                }
                let mut n = (a >> steps) % 16;
                let odd = loop {
                    match n {
                        0 => break 'decide 1,
                        5 => continue 'search,
                        _ if n % 2 == 1 => break n,
                        _ => n /= 2,
                    }
                };
                if odd == b % 8 {
                    break 'search (odd, 99);
                }
                odd / 8
            };
            steps += skip;
        };
        [x, y, steps]
    }

    pub fn loops_in_conditions(a: u32, b: u32) -> u32 {
        let (mut n, mut total) = (a % 20, 0);
        'outer: while {
            let mut k = 0;
            while k * k < n {
                k += 1;
                if k == b % 9 + 2 {
                    break 'outer;
                }
            }
            total += k;
            n > 0
        } {
            n -= 1;
            if n % 3 == 0 {
                continue;
            }
            for i in 0..n {
                if i == 2 {
                    break;
                }
                total += 100;
            }
        }
        total * 100 + n
    }

    pub fn deferred(a: u32, b: u32) -> [u32; 3] {
        let (low, high, kind);
        if a < b {
            (low, high) = (a, b);
        } else {
            [high, low] = [a, b];
        }
        let spare;
        let chosen: &u32;
        'kind: {
            if low == 0 {
                kind = 0;
                chosen = &high;
                break 'kind;
            }
            spare = high / low;
            chosen = &spare;
            kind = if let 0..10 = spare { 1 } else { 2 };
        }
        [low, *chosen, kind]
    }

    pub fn chains(a: u32, b: u32) -> u32 {
        let table = [Some(2), None, Some(4), Some(0), Some(a % 6)];
        let (mut at, mut hops) = (b % 6, 0);
        while hops < 7
            && let Some(&cell) = table.get(at as usize)
            && let Some(next) = cell
            && next != at
        {
            (at, hops) = (next, hops + 1);
        }
        if let Some(d) = a.checked_sub(b)
            && let half @ 1.. = d / 2
            && half % 2 == 0
        {
            half % 1000 + hops
        } else if let at @ (1 | 5) = at {
            at * 10 + hops
        } else {
            at + hops * 1000
        }
    }
}
