use ferroshade_std::prelude::*;

#[cfg(feature = "glam")]
#[test]
fn glam_values_keep_their_meaning() {
    assert_eq!(
        Vec3f::from(glam::Vec3A::new(1.0, 2.0, 3.0)),
        vec3(1.0, 2.0, 3.0)
    );
    assert_eq!(glam::IVec2::from(vec2(-1, 2)), glam::ivec2(-1, 2));
    assert_eq!(glam::UVec4::from(vec4(1, 2, 3, 4)), glam::uvec4(1, 2, 3, 4));
    assert_eq!(Vec3b::from(glam::bvec3(true, false, false)), Vec3b::X);
    assert_eq!(Vec4f::from(glam::Quat::IDENTITY), Vec4f::W);

    let shift = glam::vec3(1.0, 2.0, 3.0);
    let ours = Mat4x4f::from_translation(shift.into());
    assert_eq!(glam::Mat4::from(ours), glam::Mat4::from_translation(shift));
    let affine = Mat4x3f::from(glam::Affine3A::from_translation(shift));
    assert_eq!(affine * vec4(10.0, 20.0, 30.0, 1.0), vec3(11.0, 22.0, 33.0));
}

#[cfg(feature = "mint")]
#[test]
fn mint_values_keep_their_meaning() {
    assert_eq!(
        Vec3u::from(mint::Vector3 { x: 1, y: 2, z: 3 }),
        vec3(1, 2, 3)
    );
    assert_eq!(
        mint::Point2::from(vec2(1.0, 2.0)),
        mint::Point2 { x: 1.0, y: 2.0 }
    );
    assert_eq!(mint::Quaternion::from(Vec4f::W).s, 1.0);

    let ours = mat3x2(vec2(1.0, 2.0), vec2(3.0, 4.0), vec2(5.0, 6.0));
    let theirs = mint::ColumnMatrix2x3::from(ours);
    assert_eq!(theirs.z, mint::Vector2 { x: 5.0, y: 6.0 });
    assert_eq!(Mat3x2f::from(theirs), ours);
}
