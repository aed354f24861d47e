//! Signing in as the supervisor, the password, and the guard on the routes that need it.

use std::sync::Arc;
use std::time::Instant;

use axum::Json;
use axum::extract::{FromRequestParts, State};
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode};
use serde::Deserialize;
use serde_json::{Value, json};

use super::refusal::Query;
use super::upload::Upload;
use super::{Refusal, Server, Shared};
use crate::station::change::{Actor, Author, ChangeKind};
use crate::station::job::short_text;
use crate::station::state::Station;
use crate::station::supervisor::{MAX_IDLE, NotSignedIn, hash_of, new_session_key};

/// It is no cookie, so a session ends with its page, and no other window of the browser shares it.
const SESSION_HEADER: &str = "symgrade-session";

fn session_key(headers: &HeaderMap) -> Option<&str> {
    headers.get(SESSION_HEADER)?.to_str().ok()
}

/// Who asks for a change that operators may make too, and the reason that they give in the query.
pub(super) struct Anybody(pub Author);

impl FromRequestParts<Arc<Server>> for Anybody {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, server: &Arc<Server>) -> Result<Self, Refusal> {
        #[derive(Deserialize)]
        struct Why {
            reason: Option<String>,
        }
        let Query(Why { reason }) = Query::from_request_parts(parts, server).await?;
        let actor = server.station.supervisor.identify(session_key(&parts.headers), Instant::now());
        Ok(Self(Author { actor, reason: short_text("reason", reason).map_err(Refusal::bad_request)? }))
    }
}

/// A route that takes this is the supervisor's, or everyone's while no password is set.
pub(super) struct Authorised(pub Author);

impl FromRequestParts<Arc<Server>> for Authorised {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, server: &Arc<Server>) -> Result<Self, Refusal> {
        let Anybody(author) = Anybody::from_request_parts(parts, server).await?;
        match author.actor {
            Actor::Operator => {
                Err(Refusal::new(StatusCode::FORBIDDEN, "only the supervisor may do this; sign in with the password"))
            }
            _ => Ok(Self(author)),
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Credentials {
    password: String,
}

pub(super) async fn sign_in(State(server): Shared, upload: Upload) -> Result<Json<Value>, Refusal> {
    let Credentials { password } = upload.json()?;
    drop(upload);
    let sign_in = move |station: &Station| {
        let key = new_session_key()?;
        let outcome = station.supervisor.sign_in(&password, &key, Instant::now());
        // On a full disk these lines are lost, but so is every change that the session could make.
        let list = |kind, by: Actor| drop(station.announced(station.store.add_event(kind, &by.into())));
        match outcome {
            Ok(()) => {
                list(ChangeKind::SignIn, Actor::Supervisor);
                Ok(Json(json!({ "session": key, "idle_seconds": MAX_IDLE.as_secs() })))
            }
            Err(NotSignedIn::WrongPassword) => {
                list(ChangeKind::WrongPassword, Actor::Operator);
                Err(Refusal::new(StatusCode::FORBIDDEN, "the password is wrong"))
            }
            Err(NotSignedIn::TooSoon(wait)) => Err(Refusal::too_many_guesses(wait)),
            Err(NotSignedIn::NoPasswordSet) => Err(Refusal::bad_request("this station has no password")),
        }
    };
    server.run(&server.hashers, sign_in).await
}

pub(super) async fn sign_out(State(server): Shared, headers: HeaderMap) -> StatusCode {
    if let Some(key) = session_key(&headers) {
        server.station.supervisor.sign_out(key);
    }
    StatusCode::NO_CONTENT
}

pub(super) async fn set_password(
    State(server): Shared,
    headers: HeaderMap,
    Authorised(asking): Authorised,
    upload: Upload,
) -> Result<StatusCode, Refusal> {
    let Credentials { password } = upload.json()?;
    replace_password(&server, Some(password), asking, &headers).await
}

pub(super) async fn remove_password(
    State(server): Shared,
    headers: HeaderMap,
    Authorised(asking): Authorised,
) -> Result<StatusCode, Refusal> {
    replace_password(&server, None, asking, &headers).await
}

async fn replace_password(
    server: &Server,
    password: Option<String>,
    asking: Author,
    headers: &HeaderMap,
) -> Result<StatusCode, Refusal> {
    let key = session_key(headers).map(str::to_owned);
    let replace = move |station: &Station| {
        // Another request may have set a password while this one waited.
        let by = Author { actor: station.supervisor.identify(key.as_deref(), Instant::now()), ..asking };
        if by.actor == Actor::Operator {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "the password has just been changed; sign in with it"));
        }
        let hash = password.as_deref().map(hash_of).transpose().map_err(Refusal::bad_request)?;
        let replaced = station.supervisor.replace_hash(hash, |hash| station.store.set_password_hash(hash, &by));
        station.announced(replaced).map_err(Refusal::not_recorded)?;
        Ok(StatusCode::NO_CONTENT)
    };
    server.run(&server.hashers, replace).await
}
