//! `Option`, `Result`, `ControlFlow` and `bool`.

checks! {
    mod methods {
        use core::ops::ControlFlow;

        fn option(x: u32) -> Option<u32> {
            if x % 3 == 0 { None } else { Some(x % 16) }
        }

        fn result(x: u32) -> Result<u32, i32> {
            if x % 3 == 0 { Err(x as i32 % 4) } else { Ok(x % 16) }
        }

        fn flow(x: u32) -> ControlFlow<i32, u32> {
            if x % 3 == 0 { ControlFlow::Break(x as i32) } else { ControlFlow::Continue(x % 16) }
        }

        struct Wide(i32);

        impl From<i32> for Wide {
            fn from(error: i32) -> Self { Wide(error - 100) }
        }

        fn add_options(a: u32, b: u32) -> Option<u32> { Some(option(a)? + option(b)?) }
        fn add_results(a: u32, b: u32) -> Result<u32, Wide> { Ok(result(a)? + result(b)?) }
        fn add_flows(a: u32, b: u32) -> ControlFlow<i32, u32> { ControlFlow::Continue(flow(a)? + flow(b)?) }
    }

    option_values(a, b: u32) { let (x, y) = (option(a), option(b)); } [
        x.is_some(), x.is_none(), x.is_some_and(|v| v > 4), x.is_none_or(|v| v > 4),
        x.or(Some(b)).unwrap(), x.or(Some(b)).expect("present"), x.unwrap_or(b), x.unwrap_or_else(|| b),
        x.unwrap_or_default(), x.map(|v| v as f32), x.map_or(b, |v| v + 1), x.map_or_else(|| b, |v| v + 1),
        x.ok_or(b), x.ok_or_else(|| b), x.and(y), x.and_then(option), x.filter(|v| v % 2 == 0), x.or(y),
        x.or_else(|| y), x.xor(y), x.zip(y), x.zip(y).unzip(), x.map(option).flatten(),
        x.map(result).transpose(), add_options(a, b), Option::<u32>::default(), Option::<u32>::from(a),
        x == y, x < y, x >= y, x.cmp(&y), x.max(y), x.min(y), x.clone(),
        (a < b).then_some(a), (a < b).then(|| b - a),
    ]

    option_places(a, b: u32) { let (x, y) = (option(a), option(b)); } [
        x.as_ref(), x.as_ref().copied(), x.as_ref().cloned(), x.as_ref().as_deref(), Option::<&u32>::from(&x),
        { let mut o = x; if let Some(v) = o.as_mut() { *v += 1; } (o.as_mut().copied(), o.as_mut().cloned()) },
        { let mut o = x; if let Some(v) = o.as_mut().as_deref_mut() { *v += 1; } o },
        { let mut o = x; *o.insert(b) ^= 1; o },
        { let mut o = x; *o.get_or_insert(b) ^= 1; o },
        { let mut o = x; *o.get_or_insert_with(|| b) ^= 1; o },
        { let mut o = x; *o.get_or_insert_default() ^= 1; o },
        { let mut o = x; (o.take(), o) },
        { let mut o = x; (o.take_if(|v| { *v += 1; *v % 2 == 0 }), o) },
        { let mut o = x; (o.replace(b), o) },
        { let mut seen = 99; (x.inspect(|v| seen = *v), seen) },
        { let mut o = x; for v in &mut o { *v += 1; } o.iter_mut().for_each(|v| *v *= 2); o },
        x.as_slice(), { let mut o = x; o.as_mut_slice().fill(b); o },
        items(x), items(&x), both_ways(x.iter(), b), x.into_iter().len(),
    ]

    result_values(a, b: u32) { let (x, y) = (result(a), result(b)); } [
        x.is_ok(), x.is_err(), x.is_ok_and(|v| v > 4), x.is_err_and(|e| e > 1), x.ok(), x.err(),
        x.map(|v| v + 1), x.map_or(b, |v| v + 1), x.map_or_else(|e| e as u32, |v| v + 1), x.map_err(|e| e > 0),
        x.or(Ok::<_, i32>(b)).unwrap(), x.or(Ok::<_, i32>(b)).expect("fine"),
        x.and(Err::<u32, _>(7)).unwrap_err(), x.and(Err::<u32, _>(7)).expect_err("failed"),
        x.unwrap_or(b), x.unwrap_or_else(|e| e as u32), x.unwrap_or_default(), x.and(y), x.and_then(result),
        x.or(y), x.or_else(|e| result(e.unsigned_abs())), x.map(option).transpose(), x.map(result).flatten(),
        add_results(a, b).map_err(|wide| wide.0), x == y, x < y, x.cmp(&y),
    ]

    result_places(a, b: u32) { let x = result(a); } [
        x.as_ref(), x.as_ref().copied(), x.as_ref().cloned(), x.as_ref().as_deref(),
        { let mut r = x; match r.as_mut() { Ok(v) => *v += 1, Err(e) => *e -= 1 } r },
        { let mut r = x; if let Ok(v) = r.as_mut().as_deref_mut() { *v += 1; } r.as_mut().copied().ok() },
        { let mut seen = 99; (x.inspect(|v| seen = *v).inspect_err(|e| seen = *e as u32), seen) },
        { let mut r = x; for v in &mut r { *v += 1; } r.iter_mut().for_each(|v| *v *= 2); r },
        items(x), items(&x), both_ways(x.iter(), b),
    ]

    control_flow(a, b: u32) { let x = flow(a); } [
        x.is_break(), x.is_continue(), x.break_value(), x.continue_value(), x == flow(b),
        x.map_break(|v| v > 0).break_value(), x.map_continue(|v| v + 1).continue_value(),
        add_flows(a, b).break_value(), add_flows(a, b).continue_value(),
    ]
}
