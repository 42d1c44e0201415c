//! Macros whose paths start from this folder, wherever they are called.

macro_rules! by_text {
    ($name:ident) => {
        ferroshade::import_wgsl!(mod $name = "twin.wgsl");
    };
}

macro_rules! by_path {
    ($name:ident) => {
        ferroshade::import_wgsl!(mod $name = "twin.wgsl");
    };
}
pub(super) use by_path as exported;
