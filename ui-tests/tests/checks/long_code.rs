//! Ordinary code that is long is restructured to fit Tint's limits, and keeps its value.

use ferroshade_compiler::translate;
use ferroshade_ui_tests::{TOLERANCE, assert_agrees, tint};

use crate::support::{CPU_SECONDS, is_capped, repeat, validate, with_entry, with_stack};

#[track_caller]
fn agrees(items: &str, body: &str, expected: fn(u32, u32) -> u32) {
    let source = with_entry(items, body);
    let shaders = translate(&source).unwrap_or_else(|errors| panic!("{}", errors.join("\n")));
    tint::assert_accepts(&shaders[0].wgsl_web);
    // wgpu parses the shader again, with an unoptimised naga.
    with_stack(64, || assert_agrees(&shaders[0].wgsl, expected, TOLERANCE));
}

/// lavapipe takes minutes to compile a long array that is indexed at run time.
#[track_caller]
fn agrees_on_swiftshader(items: &str, body: &str, expected: fn(u32, u32) -> u32) {
    let driver = std::env::var("SWIFTSHADER_ICD")
        .unwrap_or("/usr/lib/chromium/vk_swiftshader_icd.json".into());
    if is_capped(
        CPU_SECONDS,
        &[("VK_DRIVER_FILES", &driver), ("VK_ICD_FILENAMES", &driver)],
    ) {
        agrees(items, body, expected);
    }
}

#[test]
fn match_of_300_numbers() {
    let arms = repeat(300, |n| format!("{n} => b ^ {},", n * 7));
    agrees("", &format!("match a % 320 {{ {arms} _ => 1 }}"), |a, b| {
        if a % 320 < 300 { b ^ (a % 320 * 7) } else { 1 }
    });
}

#[test]
fn match_of_300_ranges() {
    let arms = repeat(300, |n| format!("{}..{} => b ^ {n},", n * 40, n * 40 + 30));
    agrees(
        "",
        &format!("match a % 12000 {{ {arms} _ => 1 }}"),
        |a, b| {
            if a % 40 < 30 { b ^ (a % 12000 / 40) } else { 1 }
        },
    );
}

#[test]
fn match_of_300_guarded_tuples() {
    let arms = repeat(300, |n| format!("({n}, k) if k % 2 == 0 => k ^ {n},"));
    agrees(
        "",
        &format!("match (a % 300, b) {{ {arms} _ => 1 }}"),
        |a, b| {
            if b % 2 == 0 { b ^ (a % 300) } else { 1 }
        },
    );
}

#[test]
fn enum_of_300_variants_with_data() {
    let variants = repeat(300, |n| format!("V{n}(u32),"));
    let make = repeat(299, |n| format!("{n} => Op::V{n}(b),"));
    let take = repeat(300, |n| format!("Op::V{n}(k) => k ^ {n},"));
    let body =
        format!("let op = match a % 300 {{ {make} _ => Op::V299(b) }}; match op {{ {take} }}");
    agrees(&format!("enum Op {{ {variants} }}"), &body, |a, b| {
        b ^ (a % 300)
    });
}

#[test]
fn pattern_of_1000_alternatives() {
    let numbers = repeat(1000, |n| format!("| {}", n * 3));
    agrees(
        "",
        &format!("matches!(a % 3000, {numbers}) as u32"),
        |a, _| u32::from(a % 3 == 0),
    );
}

#[test]
fn chain_of_500_else_ifs() {
    let chain = repeat(500, |n| format!("if a % 520 <= {n} {{ b ^ {n} }} else "));
    agrees("", &format!("{chain} {{ 1 }}"), |a, b| {
        if a % 520 < 500 { b ^ (a % 520) } else { 1 }
    });
}

#[test]
fn chain_of_200_else_ifs_with_calls() {
    let items = "fn probe(calls: &mut u32, hit: bool) -> bool { *calls += 1; hit }";
    let chain = repeat(200, |n| {
        format!("if probe(&mut calls, a % 200 == {n}) {{ b }} else ")
    });
    let body = format!("let mut calls = 0; let r = {chain} {{ 0 }}; r ^ calls");
    agrees(items, &body, |a, b| b ^ (a % 200 + 1));
}

#[test]
fn sum_of_1000_terms() {
    let terms = repeat(1000, |n| format!(" + (a % 64 ^ {n})"));
    agrees("", &format!("b % 9 {terms}"), |a, b| {
        b % 9 + (0..1000).map(|n| (a % 64) ^ n).sum::<u32>()
    });
}

#[test]
fn mixed_operators_1000_long() {
    let terms = repeat(500, |n| format!(".wrapping_mul(3).wrapping_add(b ^ {n})"));
    agrees("", &format!("a{terms}"), |a, b| {
        (0..500).fold(a, |sum, n| sum.wrapping_mul(3).wrapping_add(b ^ n))
    });
}

#[test]
fn condition_of_1000_tests() {
    let tests = repeat(1000, |n| format!(" && a % 2000 != {}", n * 2));
    agrees("", &format!("(b > 1 {tests}) as u32"), |a, b| {
        u32::from(b > 1 && a % 2 == 1)
    });
}

#[test]
fn body_of_1000_lets() {
    let lets = repeat(1000, |n| format!("let a = a.rotate_left(1) ^ {n};"));
    agrees("", &format!("{lets} a ^ b"), |a, b| {
        (0..1000).fold(a, |a, n| a.rotate_left(1) ^ n) ^ b
    });
}

#[test]
fn body_of_300_early_returns() {
    let returns = repeat(300, |n| format!("if a % 310 == {n} {{ return b ^ {n}; }}"));
    agrees("", &format!("{returns} 1"), |a, b| {
        if a % 310 < 300 { b ^ (a % 310) } else { 1 }
    });
}

#[test]
fn closure_of_200_question_marks() {
    let steps = repeat(200, |_| "let k = k.checked_sub(1)?;".into());
    let body = format!("let f = |k: u32| {{ {steps} Some(k) }}; f(a % 400).unwrap_or(b)");
    agrees("", &body, |a, b| (a % 400).checked_sub(200).unwrap_or(b));
}

#[test]
fn table_of_2500_elements() {
    let items = format!(
        "const TABLE: [u32; 2500] = [{}];",
        repeat(2500, |n| format!("{},", n * 7 % 1000))
    );
    agrees_on_swiftshader(&items, "TABLE[a as usize % 2600] + TABLE[2222]", |a, _| {
        (a % 2600).min(2499) * 7 % 1000 + 554
    });
}

#[test]
fn long_table_in_a_struct_is_copied() {
    let items = "
        struct Table { scale: u32, cells: [u32; 2050] }
        const TABLE: Table = {
            let (mut cells, mut i) = ([0; 2050], 0);
            while i < 2050 { cells[i] = i as u32 + 1; i += 1; }
            Table { scale: 3, cells }
        };";
    let body = "let mut own = TABLE; own.cells[b as usize % 2050] = 0; own.cells[a as usize % 2050] * own.scale";
    agrees_on_swiftshader(items, body, |a, b| {
        if a % 2050 == b % 2050 {
            0
        } else {
            (a % 2050 + 1) * 3
        }
    });
}

#[test]
fn array_of_2100_expressions() {
    let elements = repeat(2100, |n| format!("b ^ {n},"));
    agrees_on_swiftshader("", &format!("[{elements}][a as usize % 2100]"), |a, b| {
        b ^ (a % 2100)
    });
}

#[test]
fn parts_of_20000_elements_take_no_more_text_than_those_of_200() {
    let lines = |count: u32| {
        let body = format!(
            "let mut all = [0; {count}];
            all[a as usize % {count}] = b;
            let ([_, rest @ ..], end) = (&all, *all.last_chunk::<{}>().unwrap());
            let [mut copy @ .., _] = all;
            copy[1] = rest[b as usize] + end[b as usize];
            let [_, rest @ ..] = &mut all;
            *rest = copy;
            all[b as usize] + u32::from(matches!(all, ZEROS))",
            count / 2
        );
        let items = format!("const ZEROS: [u32; {count}] = [0; {count}];");
        translate(&with_entry(&items, &body)).unwrap()[0]
            .wgsl
            .lines()
            .count()
    };
    assert_eq!(lines(20_000), lines(200));
}

#[test]
fn calls_200_deep() {
    let helpers = repeat(200, |n| {
        format!(
            "fn f{n}(x: u32) -> u32 {{ f{}(x ^ {n}).rotate_left(1) }}",
            n + 1
        )
    });
    let items = format!("{helpers} fn f200(x: u32) -> u32 {{ x }}");
    agrees(&items, "f0(a)", |a, _| {
        (0..200).fold(a, |x, n| x ^ n).rotate_left(200)
    });
}

#[test]
fn branches_50_deep() {
    let open = repeat(50, |n| format!("if a % 60 > {n} {{ depth += 1; "));
    let body = format!("let mut depth = 0; {open} {} depth", "}".repeat(50));
    agrees("", &body, |a, _| (a % 60).min(50));
}

#[test]
fn loop_with_300_mixed_exits() {
    let jumps = ["continue", "break", "return sum + 7"];
    let exits = repeat(300, |n| {
        format!("if a % 400 + k == {n} {{ {}; }}", jumps[n as usize % 3])
    });
    let body =
        format!("let mut sum = b % 9; for k in 0..5 {{ sum += 2; {exits} sum += 100; }} sum");
    agrees("", &body, |a, b| {
        let mut sum = b % 9;
        for k in 0..5 {
            sum += 2;
            match a % 400 + k {
                300.. => sum += 100,
                n if n % 3 == 1 => break,
                n if n % 3 == 2 => return sum + 7,
                _ => {}
            }
        }
        sum
    });
}

#[test]
fn match_of_1200_numbers() {
    let arms = repeat(24, |n| {
        format!(
            "{} => b ^ {n},",
            repeat(50, |k| format!("| {}", 24 * k + n))
        )
    });
    let body = format!("match a % 1300 {{ {arms} _ => 1 }}");
    let shaders = translate(&with_entry("", &body)).unwrap();
    assert_eq!(validate(&shaders[0].wgsl).unwrap().exceeded_limits, [""; 0]);
    agrees("", &body, |a, b| {
        if a % 1300 < 1200 {
            b ^ (a % 1300 % 24)
        } else {
            1
        }
    });
}

#[test]
fn long_match_that_ends_a_labelled_block() {
    let arms = repeat(30, |n| {
        format!(
            "{n} => loop {{ v /= 2; if v == {n} {{ break 'search; }} if v == 0 {{ return {n}; }} }},"
        )
    });
    let body = format!(
        "let mut v = b; 'search: {{ if b % 2 == 1 {{ match a % 32 {{ {arms} _ => v = 5 }} }} else {{ v ^= 9; }} }} v ^ 100"
    );
    agrees("", &body, |a, b| match (b % 2, a % 32) {
        (0, _) => b ^ 9 ^ 100,
        (_, 30..) => 5 ^ 100,
        (_, n) if (1..=32).any(|shift| u64::from(b) >> shift == n.into()) => n ^ 100,
        (_, n) => n,
    });
}
