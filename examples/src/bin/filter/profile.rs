//! What the numbers in an image mean. The result has the input's meaning, so no colour is converted
//! or clipped.

use std::io::{BufRead, Seek};

use anyhow::{Context, Result, ensure};
use ferroshade::prelude::*;
use moxcms::{
    Chromaticity, CicpProfile, ColorPrimaries, ColorProfile, MatrixCoefficients, ProfileText,
    ToneReprCurve, XyY,
};
use png::{CodingIndependentCodePoints, ScaledFloat, SourceChromaticities, SrgbRenderingIntent};

/// The ways in which a file can describe its colours, the strongest first. With none, they are sRGB.
#[derive(Default)]
pub struct Profile {
    pub code_points: Option<CodingIndependentCodePoints>,
    pub icc: Option<Vec<u8>>,
    pub srgb: Option<SrgbRenderingIntent>,
    pub gamma: Option<ScaledFloat>,
    pub chromaticities: Option<SourceChromaticities>,
}

impl Profile {
    pub fn of_png(file: impl BufRead + Seek) -> Result<Self> {
        let reader = png::Decoder::new(file).read_info()?;
        let info = reader.info();
        Ok(Self {
            code_points: info.coding_independent_code_points,
            icc: info.icc_profile.as_deref().map(Vec::from),
            srgb: info.srgb.filter(|_| info.icc_profile.is_none()),
            gamma: info.gama_chunk.filter(|gamma| gamma.into_scaled() > 0),
            chromaticities: info.chrm_chunk,
        })
    }

    /// The linear light of red, green and blue at each of the 65,536 levels.
    pub fn levels(&self) -> Result<Vec<Vec3f>> {
        // The header says so even if the rest cannot be parsed.
        let is_for_inks = |icc: &Vec<u8>| icc.get(16..20) == Some(b"CMYK");
        ensure!(
            !self.icc.iter().any(is_for_inks),
            "its colour profile is for CMYK; convert the image to RGB first"
        );
        let space = self.space()?;
        // A profile that is one large table has no curves, and that of sRGB is then the best guess.
        let fallback = space.gray_trc.or(ColorProfile::new_srgb().red_trc);
        let curve = |own: Option<ToneReprCurve>| {
            let curve = own.or(fallback.clone()).context("sRGB has no curve")?;
            anyhow::Ok(curve.make_linear_evaluator()?)
        };
        let curves = [
            curve(space.red_trc)?,
            curve(space.green_trc)?,
            curve(space.blue_trc)?,
        ];
        let light = |level: u16| {
            let fraction = f32::from(level) / f32::from(u16::MAX);
            Vec3f::from(
                curves
                    .each_ref()
                    .map(|curve| curve.evaluate_value(fraction)),
            )
        };
        Ok((0..=u16::MAX).map(light).collect())
    }

    /// The same meaning as an ICC profile, which is all that a JPEG can hold. sRGB needs none.
    pub fn to_icc(&self, has_colour: bool) -> Result<Option<Vec<u8>>> {
        let has_chunks = self.gamma.is_some() || self.chromaticities.is_some();
        if self.code_points.is_none() && (self.icc.is_some() || self.srgb.is_some() || !has_chunks)
        {
            return Ok(self.icc.clone());
        }
        let mut space = self.space()?;
        if !has_colour {
            let curve = space.red_trc;
            space = ColorProfile::new_gray_with_gamma(1.0);
            space.gray_trc = curve;
        }
        space.description = Some(ProfileText::PlainString("The colours of a PNG".into()));
        Ok(Some(space.encode()?))
    }

    fn space(&self) -> Result<ColorProfile> {
        if let Some(points) = self.code_points {
            let space = ColorProfile::new_from_cicp(CicpProfile {
                color_primaries: points.color_primaries.try_into()?,
                transfer_characteristics: points.transfer_function.try_into()?,
                matrix_coefficients: MatrixCoefficients::Identity,
                full_range: true,
            });
            ensure!(
                points.is_video_full_range_image && space.cicp.is_some(),
                "its cICP chunk names a narrow range or unknown colours; convert the image to sRGB first"
            );
            return Ok(space);
        }
        if let Some(icc) = &self.icc {
            // Viewers take an image with a damaged profile for sRGB too.
            let parsed = ColorProfile::new_from_slice(icc);
            return Ok(parsed.unwrap_or_else(|_| ColorProfile::new_srgb()));
        }
        let mut space = ColorProfile::new_srgb();
        if self.srgb.is_some() {
            return Ok(space);
        }
        space.cicp = None;
        if let Some(gamma) = self.gamma {
            let curve = Some(ToneReprCurve::Parametric(vec![gamma.into_value().recip()]));
            (space.red_trc, space.green_trc, space.blue_trc) =
                (curve.clone(), curve.clone(), curve);
        }
        if let Some(given) = self.chromaticities {
            let points = [given.white, given.red, given.green, given.blue];
            let points = points.map(|(x, y)| Chromaticity::new(x.into_value(), y.into_value()));
            if let [white, red, green, blue] = points
                && points.iter().all(|point| point.y > 0.0)
            {
                let white = XyY::new(white.x.into(), white.y.into(), 1.0);
                space.update_rgb_colorimetry(white, ColorPrimaries { red, green, blue });
            }
        }
        Ok(space)
    }
}
