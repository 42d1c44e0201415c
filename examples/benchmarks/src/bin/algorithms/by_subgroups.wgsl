// The sum of the lanes before this one, and of all. Subgroups are taken to be full and in order.
fn sum_lanes(lane: u32, own: u32) -> vec2u {
    let before = subgroupExclusiveAdd(own);
    let subgroup = lane / WIDTH;
    if lane % WIDTH == WIDTH - 1 { slots[subgroup] = before + own; }
    workgroupBarrier();
    var sums = vec2u();
    for (var first = 0u; first < 128 / WIDTH; first += WIDTH) {
        let sum = slots[first + lane % WIDTH];
        sums += vec2(select(0, sum, first + lane % WIDTH < subgroup), sum);
    }
    return subgroupAdd(sums) + vec2(before, 0);
}
