//! A type that refers to itself, and references that are swapped and re-seated.

#![allow(clippy::needless_lifetimes)]

#[ferroshade_ui_tests::differential]
mod subject {
    struct Node<'a> {
        v: u32,
        next: Option<&'a Node<'a>>,
    }
    fn walk(mut n: &Node) -> u32 {
        let mut s = n.v;
        while let Some(m) = n.next {
            s = s.wrapping_mul(3) ^ m.v;
            n = m;
        }
        s
    }
    fn push<'a>(slot: &mut &'a [u32], by: usize) {
        *slot = &slot[by.min(slot.len())..];
    }
    #[derive(Clone, Default)]
    struct Big {
        a: [u32; 20],
        f: (f32, [bool; 3]),
        u: (),
    }
    pub fn case(a: u32, b: u32) -> u32 {
        let n3 = Node { v: 3, next: None };
        let n2 = Node {
            v: b,
            next: Some(&n3),
        };
        let n1 = Node {
            v: a,
            next: if a & 1 == 0 { Some(&n2) } else { Some(&n3) },
        };
        let arr = [a, b, 5, 6];
        let mut s = &arr[..];
        push(&mut s, (b % 6) as usize);
        let mut x = Big::default();
        x.a[(a % 20) as usize] = b;
        let y = x.clone();
        x.a = [7; 20];
        x.f.1[1] = true;
        let (mut p, mut q) = (1u32, 2u32);
        let mut r = [&mut p, &mut q];
        r.swap(0, (a & 1) as usize);
        *r[0] += 10;
        for z in r {
            *z *= 3;
        }
        let e: [u32; 0] = [];
        walk(&n1)
            ^ s.first().map_or(9, |v| *v)
            ^ y.a.iter().fold(0, |h, v| h ^ v)
            ^ x.a[3]
            ^ p << 8
            ^ q << 16
            ^ e.iter().sum::<u32>()
            ^ x.f.1.iter().filter(|b| **b).count() as u32
    }
}
