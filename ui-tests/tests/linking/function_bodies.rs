//! Shader items inside the body of a host function.

use ferroshade::{Gpu, prelude::*};

#[test]
fn use_each_other_and_the_module_around_them() -> Result<(), ferroshade::Error> {
    use crate::parts::cell;

    #[shader]
    #[compute(workgroup_size(2))]
    fn kernel(#[builtin(global_invocation_index)] i: usize, #[storage] words: &mut [u32]) {
        words[i] = shifted(Offset(words[i])) + cell(words[i]).value;
    }

    #[shader]
    struct Offset(u32);

    #[shader]
    fn shifted(offset: Offset) -> u32 {
        offset.0 * 1000
    }

    let gpu = Gpu::new()?;
    let mut words = gpu.storage(&[3, 104])?;
    kernel::pipeline(&gpu)?.run(kernel::Bindings { words: &mut words }, 2)?;
    assert_eq!(words.read()?, [3003, 104_004]);
    ferroshade_ui_tests::tint::assert_accepts(kernel::WGSL_WEB);
    Ok(())
}

#[test]
fn do_not_mix_with_those_of_another_body() -> Result<(), ferroshade::Error> {
    #[shader]
    fn shifted(word: u32) -> u32 {
        word << 1
    }

    #[shader]
    #[compute(workgroup_size(2))]
    fn kernel(#[builtin(global_invocation_index)] i: usize, #[storage] words: &mut [u32]) {
        words[i] = shifted(words[i]);
    }

    let gpu = Gpu::new()?;
    let mut words = gpu.storage(&[3, 104])?;
    kernel::pipeline(&gpu)?.run(kernel::Bindings { words: &mut words }, 2)?;
    assert_eq!(words.read()?, [6, 208]);
    Ok(())
}
