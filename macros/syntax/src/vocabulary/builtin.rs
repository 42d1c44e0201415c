//! WGSL's built-in functions.

/// What a pass may do with a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Behaviour {
    /// It may be moved, repeated or dropped, unless it loads from a texture that can be written.
    Pure,
    /// It stays where it is, but involves no other invocation.
    Effect,
    /// It waits for the workgroup.
    Barrier,
    /// It exchanges values within the subgroup.
    Subgroup,
    /// It exchanges values with the neighbouring fragments.
    Derivative,
}

table! {
    /// A built-in function, or `discard`.
    pub enum Builtin: Behaviour {
        Behaviour::Pure => [
            Abs "abs", Acos "acos", Acosh "acosh", All "all", Any "any", ArrayLength "arrayLength",
            Asin "asin", Asinh "asinh", Atan "atan", Atan2 "atan2", Atanh "atanh",
            Bitcast "bitcast", Ceil "ceil", Clamp "clamp", Cos "cos", Cosh "cosh",
            CountLeadingZeros "countLeadingZeros", CountOneBits "countOneBits",
            CountTrailingZeros "countTrailingZeros", Cross "cross", Degrees "degrees",
            Determinant "determinant", Distance "distance", Dot "dot", Dot4I8Packed "dot4I8Packed",
            Dot4U8Packed "dot4U8Packed", Exp "exp", Exp2 "exp2", ExtractBits "extractBits",
            FaceForward "faceForward", FirstLeadingBit "firstLeadingBit",
            FirstTrailingBit "firstTrailingBit", Floor "floor", Fma "fma", Fract "fract",
            Frexp "frexp", InsertBits "insertBits", InverseSqrt "inverseSqrt", Ldexp "ldexp",
            Length "length", Log "log", Log2 "log2", Max "max", Min "min", Mix "mix", Modf "modf",
            Normalize "normalize", Pack2x16float "pack2x16float", Pack2x16snorm "pack2x16snorm",
            Pack2x16unorm "pack2x16unorm", Pack4x8snorm "pack4x8snorm", Pack4x8unorm "pack4x8unorm",
            Pack4xI8 "pack4xI8", Pack4xI8Clamp "pack4xI8Clamp", Pack4xU8 "pack4xU8",
            Pack4xU8Clamp "pack4xU8Clamp", Pow "pow", QuantizeToF16 "quantizeToF16",
            Radians "radians", Reflect "reflect", Refract "refract", ReverseBits "reverseBits",
            Round "round", Saturate "saturate", Select "select", Sign "sign", Sin "sin",
            Sinh "sinh", Smoothstep "smoothstep", Sqrt "sqrt", Step "step", Tan "tan", Tanh "tanh",
            TextureDimensions "textureDimensions", TextureGather "textureGather",
            TextureGatherCompare "textureGatherCompare", TextureLoad "textureLoad",
            TextureNumLayers "textureNumLayers", TextureNumLevels "textureNumLevels",
            TextureNumSamples "textureNumSamples",
            TextureSampleBaseClampToEdge "textureSampleBaseClampToEdge",
            TextureSampleCompareLevel "textureSampleCompareLevel",
            TextureSampleGrad "textureSampleGrad", TextureSampleLevel "textureSampleLevel",
            Transpose "transpose", Trunc "trunc", Unpack2x16float "unpack2x16float",
            Unpack2x16snorm "unpack2x16snorm", Unpack2x16unorm "unpack2x16unorm",
            Unpack4x8snorm "unpack4x8snorm", Unpack4x8unorm "unpack4x8unorm",
            Unpack4xI8 "unpack4xI8", Unpack4xU8 "unpack4xU8",
        ],
        // A conversion that is written out even if our own types agree.
        Behaviour::Pure => [Convert "convert"],
        Behaviour::Effect => [
            AtomicAdd "atomicAdd", AtomicAnd "atomicAnd",
            AtomicCompareExchangeWeak "atomicCompareExchangeWeak", AtomicExchange "atomicExchange",
            AtomicLoad "atomicLoad", AtomicMax "atomicMax", AtomicMin "atomicMin",
            AtomicOr "atomicOr", AtomicStore "atomicStore", AtomicSub "atomicSub",
            AtomicXor "atomicXor", TextureStore "textureStore", Discard "discard",
        ],
        Behaviour::Barrier => [
            StorageBarrier "storageBarrier", TextureBarrier "textureBarrier",
            WorkgroupBarrier "workgroupBarrier", WorkgroupUniformLoad "workgroupUniformLoad",
        ],
        Behaviour::Subgroup => [
            QuadBroadcast "quadBroadcast", QuadSwapDiagonal "quadSwapDiagonal",
            QuadSwapX "quadSwapX", QuadSwapY "quadSwapY", SubgroupAdd "subgroupAdd",
            SubgroupAll "subgroupAll", SubgroupAnd "subgroupAnd", SubgroupAny "subgroupAny",
            SubgroupBallot "subgroupBallot", SubgroupBroadcast "subgroupBroadcast",
            SubgroupBroadcastFirst "subgroupBroadcastFirst",
            SubgroupExclusiveAdd "subgroupExclusiveAdd",
            SubgroupExclusiveMul "subgroupExclusiveMul",
            SubgroupInclusiveAdd "subgroupInclusiveAdd",
            SubgroupInclusiveMul "subgroupInclusiveMul", SubgroupMax "subgroupMax",
            SubgroupMin "subgroupMin", SubgroupMul "subgroupMul", SubgroupOr "subgroupOr",
            SubgroupShuffle "subgroupShuffle", SubgroupShuffleDown "subgroupShuffleDown",
            SubgroupShuffleUp "subgroupShuffleUp", SubgroupShuffleXor "subgroupShuffleXor",
            SubgroupXor "subgroupXor",
        ],
        Behaviour::Derivative => [
            Dpdx "dpdx", DpdxCoarse "dpdxCoarse", DpdxFine "dpdxFine", Dpdy "dpdy",
            DpdyCoarse "dpdyCoarse", DpdyFine "dpdyFine", Fwidth "fwidth",
            FwidthCoarse "fwidthCoarse", FwidthFine "fwidthFine", TextureSample "textureSample",
            TextureSampleBias "textureSampleBias", TextureSampleCompare "textureSampleCompare",
        ],
    }
}

impl Builtin {
    /// Whether its result depends on which invocations reach it together.
    pub const fn is_convergent(self) -> bool {
        !matches!(self.facts(), Behaviour::Pure | Behaviour::Effect)
    }
}
