//! Instances of generic entry points.

/// Makes an instance of a generic entry point: a module with all that an entry point's has.
///
/// The instance is translated and checked while your crate builds. The entry point may be in any module
/// or crate.
///
/// ```
/// use ferroshade::prelude::*;
///
/// #[shader]
/// #[compute(workgroup_size(WIDTH))]
/// fn double<T: Copy + std::ops::Add<Output = T>, const WIDTH: usize>(
///     #[builtin(global_invocation_index)] i: usize,
///     #[storage] values: &mut [T],
/// ) {
///     if let Some(value) = values.get_mut(i) {
///         *value = *value + *value;
///     }
/// }
///
/// ferroshade::instantiate!(pub double_words = double::<u32, 64>);
///
/// fn main() -> Result<(), ferroshade::Error> {
///     let values = &mut [1, 2, 3];
///     double_words::cpu_checked(double_words::CpuBindings { values }, 3)?;
///     assert_eq!(*values, [2, 4, 6]);
///     assert!(double_words::WGSL.contains("@workgroup_size(64"));
///     Ok(())
/// }
/// ```
///
/// One call may hold several instances, each ended by `;`. It may also hold the types, impls and
/// functions that only they need, which count as marked with [`#[shader]`](crate::shader). In a
/// function body, an instance takes no `pub`.
#[macro_export]
macro_rules! instantiate {
    ($($instances:tt)*) => {
        $crate::__private::instances! { $crate $($instances)* }
    };
}
