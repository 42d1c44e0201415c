fn sum_slots(start: u32, len: u32) -> u32 {
    var total = 0u;
    for (var i = start; i < start + len; i++) {
        let value = slots[i];
        slots[i] = total;
        total += value;
    }
    return total;
}

// The sum of the lanes before this one, and of all.
fn sum_lanes(lane: u32, own: u32) -> vec2u {
    slots[lane] = own;
    workgroupBarrier();
    if lane < 8 { slots[128 + lane] = sum_slots(lane * 16, 16u); }
    workgroupBarrier();
    if lane == 0 { slots[136] = sum_slots(128u, 8u); }
    workgroupBarrier();
    return vec2(slots[128 + lane / 16] + slots[lane], slots[136]);
}
