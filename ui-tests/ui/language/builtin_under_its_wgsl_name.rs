use ferroshade::prelude::*;

#[shader]
#[compute(workgroup_size(64))]
fn wait() {
    workgroupBarrier();
}

fn main() {}
