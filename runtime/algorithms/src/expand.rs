//! The three steps that the public macros share.
//!
//! The closures of a call become the impls of a struct `__Closure`, which holds the captured values. Those
//! go into one call of `instantiate!` with the kernels that the algorithm needs. They reach this crate as
//! `__algorithms`, which leaves `$crate` there to any macro of the user's around the call.

/// Takes `role call [heads] [arguments so far]` and the rest of the arguments.
///
/// It makes `[expression]` of an identity, and `{[parameters] [-> Result] Result; body}` of a closure, where
/// the first `Result` is there only if it is written. A parameter is `([pattern] [&] Type)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __parse {
    (@parameter $state:tt $done:tt $x:tt $($y:ident)?: & $($rest:tt)*) => {
        $crate::__parse!(@type $state $done [$x $($y)?] [&] $($rest)*)
    };
    (@parameter $state:tt $done:tt $x:tt $($y:ident)?: $($rest:tt)*) => {
        $crate::__parse!(@type $state $done [$x $($y)?] [] $($rest)*)
    };
    (@parameter $($rest:tt)*) => {
        ::core::compile_error!("each parameter of this closure needs its type, as in `|x: f32| x * x`")
    };
    (@type $state:tt [$($done:tt)*] $x:tt $by:tt $T:ty, $($rest:tt)*) => {
        $crate::__parse!(@parameter $state [$($done)* ($x $by $T)] $($rest)*)
    };
    (@type $state:tt [$($done:tt)*] $x:tt $by:tt $T:ty | $($rest:tt)*) => {
        $crate::__parse!(@body $state [$($done)* ($x $by $T)] $($rest)*)
    };
    (@body [$role:tt $call:tt $heads:tt $($done:tt)*] $all:tt -> $R:ty $body:block $(, $($rest:tt)*)?) => {
        $crate::__parse!($role $call $heads [$($done)* {$all [-> $R] $R; $body}] $($($rest)*)?)
    };
    (@body [$role:tt $call:tt $heads:tt $($done:tt)*] [($x:tt $by:tt $T:ty) $($other:tt)*] $body:expr $(, $($rest:tt)*)?) => {
        $crate::__parse!($role $call $heads [$($done)* {[($x $by $T) $($other)*] [] $T; $body}] $($($rest)*)?)
    };
    ($role:tt $call:tt $heads:tt [$($done:tt)*] $(move)? | $($rest:tt)*) => {
        $crate::__parse!(@parameter [$role $call $heads $($done)*] [] $($rest)*)
    };
    ($role:tt $call:tt [] [] heads = $heads:expr, $($rest:tt)*) => {
        $crate::__parse!($role $call [$heads] [] $($rest)*)
    };
    ($role:tt $call:tt $heads:tt $done:tt $($name:ident: $T:ty $(= $value:expr)?),* $(,)?) => {
        $crate::__implement!($role $done {$($name),*} [$call $heads {$($name $(: $value)?),*}] struct __Closure {$($name: $T),*})
    };
    (fold $call:tt $heads:tt [$($map:tt)?] $identity:expr, $($rest:tt)*) => {
        $crate::__parse!(fold $call $heads [$($map)? [$identity]] $($rest)*)
    };
    ($role:tt $call:tt $heads:tt [] $T:ty $(,)?) => {
        $crate::__parse!($role $call $heads [{[([__item] [] $T)] [] $T; __item}])
    };
    ($($other:tt)*) => {
        ::core::compile_error!("each captured variable follows the closure with its type, as in `|x: f32| x * scale, scale: f32`")
    };
}

/// Takes `role [arguments] {captured names} passed_on` and the items so far, and adds the impls.
#[doc(hidden)]
#[macro_export]
macro_rules! __implement {
    (($R:ty) [{$all:tt $written:tt $_R:ty; $body:expr}] $($rest:tt)*) => {
        $crate::__implement!(map [{$all $written $R; $body}] $($rest)*)
    };
    (map [{[([$($x:tt)*] [$($by:tt)?] $T:ty)] $written:tt $R:ty; $body:expr}] $names:tt $on:tt $($items:tt)*) => {
        $crate::__record!($on $T [$($items)*
            impl __algorithms::Map for __Closure {
                type Item = $T;
                type Output = $R;
                #[allow(unused_variables)]
                fn map(&Self $names: &Self, __item: &$T) -> $R {
                    let $($x)* = $($by)? *__item;
                    $body
                }
            }
        ])
    };
    (key [{[([$($x:tt)*] [$($by:tt)?] $T:ty)] [$($written:tt)*] $R:ty; $body:expr}] $names:tt $on:tt $($items:tt)*) => {
        $crate::__record!($on $T [$($items)*
            impl __algorithms::Keyed for __Closure {
                type Item = $T;
                fn key(&Self $names: &Self, __item: &$T) -> impl __algorithms::Key {
                    (|$($x)*: $($by)? $T| $($written)* { $body })($($by)? *__item)
                }
            }
        ])
    };
    (zip [{[([$($x:tt)*] [$($x_by:tt)?] $X:ty) ([$($y:tt)*] [$($y_by:tt)?] $Y:ty)] $written:tt $R:ty; $body:expr}] $names:tt $on:tt $($items:tt)*) => {
        $crate::__record!($on $X [$($items)*
            impl __algorithms::Zip for __Closure {
                type Left = $X;
                type Right = $Y;
                type Output = $R;
                fn zip(&Self $names: &Self, __left: &$X, __right: &$Y) -> $R {
                    let $($x)* = $($x_by)? *__left;
                    let $($y)* = $($y_by)? *__right;
                    $body
                }
            }
        ])
    };
    (fold [[$identity:expr] {[($x:tt $by:tt $V:ty) $y:tt] $($combine:tt)*}] $($rest:tt)*) => {
        $crate::__implement!(fold [{[([__value] [] $V)] [] $V; __value} [$identity] {[($x $by $V) $y] $($combine)*}] $($rest)*)
    };
    (fold [$map:tt [$identity:expr] {[([$($x:tt)*] [$($x_by:tt)?] $V:ty) ([$($y:tt)*] [$($y_by:tt)?] $W:ty)] $written:tt $R:ty; $body:expr}] $names:tt $($rest:tt)*) => {
        $crate::__implement!(map [$map] $names $($rest)*
            impl __algorithms::Combine<$V> for __Closure {
                #[allow(unused_variables)]
                fn identity(&Self $names: &Self) -> $V {
                    $identity
                }
                #[allow(unused_variables)]
                fn combine(&Self $names: &Self, __left: $V, __right: $W) -> $R {
                    let $($x)* = $($x_by)? __left;
                    let $($y)* = $($y_by)? __right;
                    $body
                }
            }
        )
    };
    (fold $($other:tt)*) => {
        ::core::compile_error!("this takes an identity and a closure of two parameters, as in `0, |a: u32, b: u32| a | b`")
    };
    ($($other:tt)*) => {
        ::core::compile_error!("this takes one closure, with a parameter for each buffer that it reads")
    };
}

/// Takes `[call [heads] {captured values}] Item [items]`, and records the algorithm.
#[doc(hidden)]
#[macro_export]
macro_rules! __record {
    (@call [$($items:tt)*] $function:ident($commands:expr, $closure:expr $(, $argument:expr)*) $($name:ident = $kernel:ident<$($generic:tt),*>)*) => {{
        use $crate::__private as __algorithms;
        $crate::__private::instantiate! {
            $($items)*
            $($name = __algorithms::$kernel::<$($generic),*>;)*
        }
        __algorithms::$function($commands, &$closure, &($($name::ENTRY),*) $(, $argument)*)
    }};
    (@scan $T:ty, $items:tt $F:ty, $fold:expr, $inclusive:tt $heads:expr, $commands:expr, $input:expr) => {
        $crate::__record!(@call $items scan($commands, $fold, $heads, $input)
            scan_tiles = scan_tiles<$F>
            scan_totals = scan_totals<$F>
            scan_in_place = scan_in_place<$T, $F, $inclusive, { __algorithms::RUN }>
            scan_rest = scan_in_place<$T, $F, $inclusive, 1>)
    };
    (@scan $T:ty, $items:tt $F:ty, $fold:expr, $inclusive:tt $heads:expr, $commands:expr, $input:expr, $output:expr) => {
        $crate::__record!(@call $items scan_to($commands, $fold, $heads, $input, $output)
            scan_tiles = scan_tiles<$F>
            scan_totals = scan_totals<$F>
            scan_items = scan_items<$F, $inclusive, { __algorithms::RUN }>
            scan_rest = scan_items<$F, $inclusive, 1>)
    };
    (@reduce $items:tt $F:ty, $($call:tt)*) => {
        $crate::__record!(@call $items $($call)*
            reduce_tiles = reduce_tiles<$F>
            reduce_totals = reduce_totals<$F>)
    };
    ([(map $commands:expr, $input:expr) [] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@call $items update($commands, __Closure $values, $input)
            update_items = update_items<$T, __Closure, { __algorithms::RUN }>
            update_rest = update_items<$T, __Closure, 1>)
    };
    ([(map $commands:expr, $input:expr, $output:expr) [] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@call $items map($commands, __Closure $values, $input, $output)
            map_items = map_items<__Closure, { __algorithms::RUN }>
            map_rest = map_items<__Closure, 1>)
    };
    ([(fill $commands:expr, $output:expr) [] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@call $items tabulate($commands, __Closure $values, $output)
            fill_items = fill_items<__Closure, { __algorithms::RUN }>
            fill_rest = fill_items<__Closure, 1>)
    };
    ([(zip $commands:expr, $left:expr, $right:expr) [] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@call $items update_with($commands, __Closure $values, $left, $right)
            update_zipped = update_zipped<$T, __Closure, { __algorithms::RUN }>
            zip_rest = update_zipped<$T, __Closure, 1>)
    };
    ([(zip $commands:expr, $left:expr, $right:expr, $output:expr) [] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@call $items zip($commands, __Closure $values, $left, $right, $output)
            zip_items = zip_items<__Closure, { __algorithms::RUN }>
            zip_rest = zip_items<__Closure, 1>)
    };
    ([(reduce $F:ident $commands:expr, $input:expr) [] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@reduce $items __algorithms::$F<__Closure>, to_new_buffer($commands, __algorithms::$F(__Closure $values), $input))
    };
    ([(reduce $F:ident $commands:expr, $input:expr, $result:expr) [] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@reduce $items __algorithms::$F<__Closure>, reduce($commands, __algorithms::$F(__Closure $values), $input, $result))
    };
    ([(scan $F:ident $inclusive:tt $($buffers:tt)*) [] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@scan $T, $items __algorithms::$F<__Closure>, __algorithms::$F(__Closure $values),
            $inclusive ::core::option::Option::None, $($buffers)*)
    };
    ([(scan $F:ident $inclusive:tt $($buffers:tt)*) [$heads:expr] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@scan $T, $items __algorithms::Segmented<__algorithms::$F<__Closure>>,
            __algorithms::Segmented(__algorithms::$F(__Closure $values)),
            $inclusive ::core::option::Option::Some($heads), $($buffers)*)
    };
    ([(filter $keeps_all:tt $commands:expr, $input:expr, $output:expr, $count:expr) [] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@call $items filter($commands, __Closure $values, $input, $output, $count)
            mark_tiles = mark_tiles<__Closure>
            move_marked = move_marked<$T, $keeps_all>)
    };
    ([(histogram $commands:expr, $input:expr, $bins:expr) [] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@call $items histogram($commands, __Closure $values, $input, $bins)
            count_bins = count_bins<__Closure>)
    };
    ([(sort $commands:expr, $input:expr) [] $values:tt] $T:tt $items:tt) => {
        $crate::__record!(@call $items sort_by_key($commands, __Closure $values, $input)
            write_keys = write_keys<__Closure>)
    };
    ($($other:tt)*) => {
        ::core::compile_error!("only a scan takes `heads`")
    };
}
