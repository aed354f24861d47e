//! The steps of the guided calibration.

use std::time::Instant;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Deserialize;
use serde_json::{Value, json};

use super::supervisor::Authorised;
use super::upload::Upload;
use super::{Refusal, Shared};
use crate::calibrate::{StationCheck, calibrate, check_station};
use crate::capture::calibration::{CardIdentity, parse_card_expiry, parse_card_serial};
use crate::capture::{CardValues, Picture};
use crate::error::Error;
use crate::station::grading;
use crate::station::job::{filled, parsed};
use crate::station::state::Station;
use crate::station::store::{CalibrationEvidence, CardPicture, Original, Source};
use crate::verify::Settings;

#[derive(Deserialize)]
struct Request {
    stated: CardValues,
    /// The card's own.
    x_dim: Option<String>,
    card_serial: Option<String>,
    card_expiry: Option<String>,
    card: Chosen,
    flat: Option<Chosen>,
    /// Otherwise it is only shown.
    #[serde(default)]
    apply: bool,
    /// It comes from the guide, and closing that cancels it.
    #[serde(default)]
    from_guide: bool,
}

/// A picture that the camera has delivered, or a file from the operator's device.
#[derive(Deserialize)]
#[serde(untagged)]
enum Chosen {
    Recorded { result: i64 },
    Sent { name: String, base64: String },
}

impl Chosen {
    fn load(&self, station: &Station) -> Result<(Picture, CardPicture), Refusal> {
        let (name, page, bytes, result) = match self {
            Self::Recorded { result } => {
                let report = super::recorded::entry(station, *result)?.report()?;
                (report.file, report.page, super::recorded::original(station, *result)?, Some(*result))
            }
            Self::Sent { name, base64 } => {
                (name.clone(), 1, STANDARD.decode(base64).map_err(Refusal::bad_request)?, None)
            }
        };
        let picture = grading::page(&name, bytes.clone(), page).map_err(Refusal::bad_request)?;
        Ok((picture, CardPicture { original: Original::new(bytes), result }))
    }
}

impl Request {
    /// The station's camera and calibration. Its X and its job are those of its labels, not of the card.
    fn settings(&self, station: &Station) -> Result<Settings, Refusal> {
        let source = match self.card {
            Chosen::Recorded { result } => super::recorded::entry(station, result)?.source,
            Chosen::Sent { .. } => Source::Upload,
        };
        let camera = source.settings(&station.in_force().setup.settings_for_card()?);
        let x_dim = filled(self.x_dim.clone());
        let x_dimension = parsed("the card's X", x_dim.as_deref()).map_err(Refusal::bad_request)?;
        Ok(Settings { dpi: camera.dpi.filter(|_| x_dimension.is_none()), x_dimension, ..camera })
    }

    fn refuse_if_cancelled(&self, station: &Station) -> Result<(), Refusal> {
        match self.from_guide && !station.is_guide_open_at(Instant::now()) {
            true => Err(Refusal::new(StatusCode::CONFLICT, "the guide was closed, so nothing was changed")),
            false => Ok(()),
        }
    }

    fn card_identity(&self) -> Result<CardIdentity, Error> {
        let serial = filled(self.card_serial.clone()).map(|text| parse_card_serial(&text)).transpose();
        let expiry = filled(self.card_expiry.clone()).map(|text| parse_card_expiry(&text)).transpose();
        Ok(CardIdentity {
            serial: serial.map_err(|error| error.at("the card's serial number"))?,
            expiry: expiry.map_err(|error| error.at("the card's expiry date"))?,
        })
    }
}

pub(super) async fn fit(
    State(server): Shared,
    Authorised(by): Authorised,
    upload: Upload,
) -> Result<Json<Value>, Refusal> {
    let fit = move |station: &Station| {
        let request: Request = upload.json()?;
        let identity = request.card_identity().map_err(Refusal::bad_request)?;
        let current = request.settings(station)?;
        // The camera's encoding may be known only from the calibration that is being replaced.
        let (tone, bit_depth) = current.encoding();
        let settings = Settings { tone, bit_depth, ..current };
        let (card, card_file) = request.card.load(station)?;
        let (flat, flat_file) = request.flat.as_ref().map(|flat| flat.load(station)).transpose()?.unzip();

        let calibration = calibrate(&card, flat.as_ref(), &request.stated, &settings).map_err(Refusal::bad_request)?;
        let calibration = calibration.with_card(identity.serial.clone(), identity.expiry);
        let calibrated = Settings { calibration: Some(calibration.clone()), ..settings };
        let check = check_station(&card, &request.stated, &calibrated).map_err(Refusal::bad_request)?;
        let outcome = outcome(&check, &identity);
        let answer = json!({ "check": outcome, "camera": calibration.camera, "optics": calibration.optics });
        if request.apply {
            request.refuse_if_cancelled(station)?;
            let failed_check = (!check.passes()).then_some(outcome);
            let evidence = CalibrationEvidence { card: card_file, flat: flat_file, failed_check };
            station.set_calibration(Some(calibration), &by, Some(&evidence))?;
        }
        Ok(Json(answer))
    };
    server.run(&server.graders, fit).await
}

pub(super) async fn check(
    State(server): Shared,
    Authorised(by): Authorised,
    upload: Upload,
) -> Result<Json<Value>, Refusal> {
    let check = move |station: &Station| {
        let (request, setup) = (upload.json::<Request>()?, station.in_force().setup.id);
        let identity = request.card_identity().map_err(Refusal::bad_request)?;
        let (card, card_file) = request.card.load(station)?;
        let check = check_station(&card, &request.stated, &request.settings(station)?);
        let outcome = outcome(&check.map_err(Refusal::bad_request)?, &identity);
        request.refuse_if_cancelled(station)?;
        station.add_check(setup, &card_file, &outcome, &by).map_err(Refusal::not_recorded)?;
        Ok(Json(json!({ "check": outcome })))
    };
    server.run(&server.graders, check).await
}

pub(super) async fn remove(State(server): Shared, Authorised(by): Authorised) -> Result<StatusCode, Refusal> {
    server.read(move |station| Ok(station.set_calibration(None, &by, None)?)).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// The page repeats this while its guide is open.
pub(super) async fn keep_guide_open(State(server): Shared, _: Authorised) -> StatusCode {
    server.station.keep_guide_open();
    StatusCode::NO_CONTENT
}

/// It needs no password, since it only makes labels count again.
pub(super) async fn close_guide(State(server): Shared) -> StatusCode {
    server.station.close_guide();
    StatusCode::NO_CONTENT
}

fn outcome(check: &StationCheck, card: &CardIdentity) -> Value {
    let holds: Vec<_> = check.comparisons.iter().map(|comparison| comparison.holds()).collect();
    json!({
        "passes": check.passes(),
        "comparisons": check.comparisons,
        "holds": holds,
        "card_serial": card.serial,
        "card_expiry": card.expiry,
    })
}
