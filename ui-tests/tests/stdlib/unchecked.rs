//! The `unsafe` that has a plain meaning.

#![allow(
    clippy::undocumented_unsafe_blocks,
    unnecessary_transmutes,
    reason = "each stays in bounds"
)]

checks! {
    mod plain {
        use core::mem::{self, ManuallyDrop, MaybeUninit, transmute};
        use core::{hint, ptr};
        use ferroshade::prelude::*;

        #[repr(C)]
        #[derive(Clone, Copy)]
        struct Header {
            kind: Kind,
            flag: bool,
            size: i16,
            scale: f32,
            id: u64,
        }

        #[repr(i8)]
        #[derive(Clone, Copy)]
        enum Kind {
            Below = -1,
            Level,
            Above,
        }

        #[repr(C)]
        struct Padded(u8, u64, u16);

        struct Metres(f32);

        unsafe fn bump(counter: *mut u32, by: *const u32) {
            unsafe { *counter = (*counter).wrapping_add(by.read()) }
        }

        struct Stack([MaybeUninit<u32>; 4], usize);

        impl Stack {
            fn start(&mut self) -> *mut u32 {
                self.0.as_mut_ptr() as _
            }

            fn items(&mut self) -> &mut [u32] {
                let len = self.1;
                unsafe { core::slice::from_raw_parts_mut(self.start(), len) }
            }
        }

        fn pair(slice: &[u32]) -> &[u32; 2] {
            unsafe { &*(slice.as_ptr() as *const [u32; 2]) }
        }

        fn lanes(vector: &mut Vec3u) -> &mut [u32; 3] {
            unsafe { &mut *(vector as *mut Vec3u as *mut [u32; 3]) }
        }

        fn squares(a: u32) -> [u32; 6] {
            let mut all = [const { MaybeUninit::<u32>::uninit() }; 6];
            for (i, slot) in all.iter_mut().enumerate() {
                slot.write(a.wrapping_mul((i * i) as u32));
            }
            unsafe { *all[2].assume_init_mut() ^= all[1].assume_init() };
            unsafe { transmute(all) }
        }
    }

    transmutes(a, b: u32) {
        let kind: Kind = unsafe { transmute((a % 3) as i8 - 1) };
        let header = Header { kind, flag: a < b, size: b as i16, scale: (a >> 9) as f32, id: a as u64 * b as u64 };
        let words: [u32; 4] = unsafe { transmute(header) };
        let back: Header = unsafe { transmute(words) };
    } [
        words, (back.kind as i32, back.flag, back.size as i32), (back.scale, (back.id >> 20) as u32),
        unsafe { transmute::<[u32; 2], [i16; 4]>([a, b]) }.map(i32::from),
        unsafe { transmute::<u64, Vec2u>(header.id) }.y, unsafe { transmute::<Metres, i32>(Metres(header.scale)) },
        (unsafe { transmute::<[[u8; 4]; 2], f64>([a.to_be_bytes(), (b >> 2).to_le_bytes()]) }.to_bits() >> 16) as u32,
        unsafe { transmute::<u32, char>(a % 0xd800) } as u32,
        (size_of::<Header>(), align_of::<Header>(), size_of::<[Padded; 3]>()), size_of::<u128>(),
    ]
    uninitialised(a, b: u32) {} [
        squares(a), unsafe { mem::zeroed::<(u32, [f32; 2])>() }, unsafe { MaybeUninit::<[i32; 3]>::zeroed().assume_init() },
        { let mut one = MaybeUninit::<(u32, u32)>::uninit(); unsafe { one.as_mut_ptr().write((b, a)); one.assume_init() } },
        { let all = [MaybeUninit::new(a), MaybeUninit::new(b)]; unsafe { all[..1 + a as usize % 2].assume_init_ref() }.digest() },
        unsafe { ManuallyDrop::take(&mut ManuallyDrop::new(a)) },
    ]
    without_checks(a, b: u32) { let (mut all, i) = (numbers(a, b, 1000), a as usize % 8); } [
        unsafe { *all.get_unchecked(i) }, unsafe { all.get_unchecked(i..) }, unsafe { all.split_at_unchecked(i) },
        unsafe { *all.get_unchecked_mut(i) = b; all }, unsafe { all.first().unwrap_unchecked() },
        unsafe { u8::try_from(a % 200).unwrap_unchecked() } as u32, unsafe { (a / 2).unchecked_add(b / 2) },
        match a % 2 { 0 => b, 1 => a, _ => unsafe { hint::unreachable_unchecked() } },
        unsafe { ((a >> 9) as f32).to_int_unchecked::<i32>() },
    ]
    casts_in_place(a, b: u32) {
        let (mut rows, at) = ([[a, 1, 2], [3, b, 4]], a as usize % 3);
        let mut stack = Stack([a, b, 5, 6].map(MaybeUninit::new), at + 1);
        let mut vectors = [vec3(a, b, 7), vec3(8, 9, b)];
        let matrix = Mat2x3f::from_cols(vec3(1.0, 2.0, 3.0), vec3(4.0, 5.0, at as f32));
    } [
        *pair(&rows.as_flattened()[at..]), *pair(&rows[at % 2][1..]),
        unsafe { *(rows.as_ptr() as *const [u32; 6]) }, unsafe { *(&rows as *const _ as *const [u32; 4]) },
        unsafe { *(&rows[1] as *const u32) }, unsafe { *(&rows[1][at..] as *const [u32] as *const u32) },
        unsafe { (*rows[1][1..].as_mut_ptr().cast::<[u32; 2]>()).reverse(); rows },
        unsafe { core::slice::from_raw_parts(rows[0][at..].as_ptr(), 3 - at) }.iter().fold(0, |x, y| x / 2 ^ y),
        { stack.items().reverse(); stack.items()[0] },
        { lanes(&mut vectors[at % 2])[at] ^= 5; lanes(&mut vectors[1]).rotate_left(at); vectors.map(|v| [v.x, v.y, v.z]) },
        vectors.iter_mut().map(lanes).max_by_key(|lanes| lanes[at]).map(|lanes| *lanes),
        unsafe { &*(&matrix as *const Mat2x3f as *const [f32; 6]) }[b as usize % 6],
        unsafe { *(&matrix as *const Mat2x3f as *const [[f32; 2]; 3]) },
    ]

    pointers(a, b: u32) { let (mut x, mut y) = (a, [b, 7]); } [
        unsafe { ptr::read_volatile(&x) }, unsafe { ptr::write_volatile(&mut y[1], a); y },
        unsafe { bump(&mut x, y.as_ptr()); x }, unsafe { ptr::swap(&mut x, &mut y[0]); (x, y) },
        unsafe { *(&mut x as *mut u32 as *const u32) }, unsafe { ptr::replace(&mut x, 3) },
        unsafe { *(&MaybeUninit::new(a) as *const _ as *const u32) },
        unsafe { bump(&mut x as *mut u32 as *mut _ as *mut u32, [MaybeUninit::new(b)].as_ptr() as *const _); x },
    ]
}
