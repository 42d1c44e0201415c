//! References whose target is known only at run time.

#[ferroshade_ui_tests::differential]
mod subject {
    struct Account {
        balance: u32,
        log: [u32; 3],
    }

    fn richer<'a>(x: &'a mut Account, y: &'a mut Account) -> &'a mut Account {
        if x.balance >= y.balance { x } else { y }
    }

    fn longer<'a>(x: &'a [u32], y: &'a [u32]) -> &'a [u32] {
        if x.len() > y.len() { x } else { y }
    }

    pub fn by_if_and_match(a: u32, b: u32) -> [u32; 5] {
        let (mut x, mut y, mut z) = (1, 2, [3, 4, 5]);
        let target = if a & 1 == 0 { &mut x } else { &mut y };
        *target += b % 100;
        let target = match b % 4 {
            0 => &mut x,
            1 => &mut y,
            2 => &mut z[0],
            _ => &mut z[(a % 3) as usize],
        };
        *target *= 7;
        *target += 1;
        [x, y, z[0], z[1], z[2]]
    }

    pub fn by_a_function(a: u32, b: u32) -> [[u32; 3]; 2] {
        let mut left = Account {
            balance: a % 50,
            log: [0; 3],
        };
        let mut right = Account {
            balance: b % 50,
            log: [9; 3],
        };
        for day in 0..3 {
            let payer = richer(&mut left, &mut right);
            payer.balance /= 2;
            payer.log[day] = payer.balance + 100;
        }
        [left.log, right.log]
    }

    pub fn reseated_in_a_loop(a: u32, b: u32) -> [u32; 3] {
        let (mut x, mut y, mut z) = (a % 10, b % 10, (a ^ b) % 10);
        let mut best = &x;
        for candidate in [&y, &z] {
            if candidate > best {
                best = candidate;
            }
        }
        let top = *best;
        let (mut front, mut back) = (&mut x, &mut y);
        for step in 0..a % 5 {
            *front += *back + step;
            core::mem::swap(&mut front, &mut back);
        }
        *back += 1000;
        z += top * 10;
        [x, y, z]
    }

    pub fn slices_of_two_arrays(a: u32, b: u32) -> u32 {
        let short = [a, b, 3];
        let long = [10, 20, b >> 1, 40, a >> 1];
        let chosen = longer(&short[(a % 3) as usize..], &long[(b % 5) as usize..]);
        chosen
            .iter()
            .fold(chosen.len() as u32, |h, x| h.rotate_left(5) ^ x)
    }

    pub fn a_constant_or_a_local(a: u32, b: u32) -> u32 {
        const FALLBACK: [u32; 2] = [77, 88];
        let own = [a, b];
        let table = if a < b { &own } else { &FALLBACK };
        let cell = own.get((b % 4) as usize).unwrap_or(&5);
        table[(a & 1) as usize] ^ cell
    }
}
