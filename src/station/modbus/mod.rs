//! Modbus TCP, for a line's controller. `board` holds what it reads, and this file lets it connect and ask.

mod board;
mod summary;

use std::net::{IpAddr, SocketAddr};
use std::ops::Range;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tokio::net::{TcpListener, TcpStream};
use tokio::{task, time};
use tokio_modbus::server::Service;
use tokio_modbus::server::tcp::Server;
use tokio_modbus::{ExceptionCode, Request, Response};

use super::state::Station;
use crate::error::Error;
use board::{Board, Register};

/// The system may refuse a connection for a moment, as when too many files are open.
const RETRY_INTERVAL: Duration = Duration::from_secs(1);
const TRIGGER_COIL: u16 = 0;

/// Where to listen, and who may connect.
pub(crate) struct ModbusPlan {
    pub address: SocketAddr,
    /// Empty on loopback, where every program of this machine may.
    pub controllers: Vec<IpAddr>,
}

impl ModbusPlan {
    pub(super) async fn listen(&self) -> Result<TcpListener, Error> {
        let address = self.address;
        if self.controllers.is_empty() && !address.ip().to_canonical().is_loopback() {
            let cause = format!("other machines could reach {address}, and Modbus has no passwords");
            return Err(Error::new("--modbus", cause, "name the controllers with --modbus-allow"));
        }
        TcpListener::bind(address).await.map_err(|error| {
            Error::new(address, format!("cannot listen here ({error})"), "choose another address with --modbus")
        })
    }

    fn admits(&self, peer: IpAddr) -> bool {
        self.controllers.is_empty() || self.controllers.iter().any(|own| own.to_canonical() == peer.to_canonical())
    }
}

/// The returned work serves until the station closes.
pub(super) fn serve(
    listener: TcpListener,
    plan: ModbusPlan,
    station: Arc<Station>,
) -> Result<impl Future<Output = ()>, Error> {
    let (notifier, board) = (station.notifier.clone(), Arc::new(Board::new(station)?));
    let connect = move |stream: TcpStream, peer: SocketAddr| {
        // An answer is a few bytes, and must not wait for more.
        let _ = stream.set_nodelay(true);
        let connection = Connection { board: board.clone(), peer: peer.ip(), is_trigger_high: AtomicBool::new(false) };
        std::future::ready(Ok(plan.admits(peer.ip()).then_some((connection, stream))))
    };
    Ok(async move {
        let server = Server::new(listener);
        while !notifier.is_closing() {
            tokio::select! {
                _ = server.serve(&connect, drop) => time::sleep(RETRY_INTERVAL).await,
                () = notifier.closing() => {}
            }
        }
    })
}

struct Connection {
    board: Arc<Board>,
    peer: IpAddr,
    /// Each connection has its own, so a controller that comes back after a break is not taken to hold it still.
    is_trigger_high: AtomicBool,
}

type Answer = Result<Response, ExceptionCode>;
type PendingAnswer = Pin<Box<dyn Future<Output = Answer> + Send>>;

impl Service for Connection {
    type Request = Request<'static>;
    type Response = Response;
    type Exception = ExceptionCode;
    type Future = PendingAnswer;

    fn call(&self, request: Request<'static>) -> PendingAnswer {
        const TRIGGER: u16 = Register::Trigger as u16;
        let answer = match request {
            Request::ReadInputRegisters(first, count) => return self.read(first, count, Response::ReadInputRegisters),
            Request::ReadHoldingRegisters(first, count) => {
                return self.read(first, count, Response::ReadHoldingRegisters);
            }
            Request::ReadDiscreteInputs(first, count) => return self.read_bits(first, count),
            Request::ReadCoils(TRIGGER_COIL, 1) => Ok(Response::ReadCoils(vec![self.is_trigger_high()])),
            Request::WriteSingleCoil(TRIGGER_COIL, is_high) => {
                self.set_trigger(is_high).map(|()| Response::WriteSingleCoil(TRIGGER_COIL, is_high))
            }
            Request::WriteMultipleCoils(TRIGGER_COIL, coils) if coils.len() == 1 => {
                self.set_trigger(coils[0]).map(|()| Response::WriteMultipleCoils(TRIGGER_COIL, 1))
            }
            Request::WriteSingleRegister(TRIGGER, word) => {
                self.set_trigger(word != 0).map(|()| Response::WriteSingleRegister(TRIGGER, word))
            }
            Request::WriteMultipleRegisters(TRIGGER, words) if words.len() == 1 => {
                self.set_trigger(words[0] != 0).map(|()| Response::WriteMultipleRegisters(TRIGGER, 1))
            }
            Request::ReadCoils(..)
            | Request::WriteSingleCoil(..)
            | Request::WriteMultipleCoils(..)
            | Request::WriteSingleRegister(..)
            | Request::WriteMultipleRegisters(..) => Err(ExceptionCode::IllegalDataAddress),
            _ => Err(ExceptionCode::IllegalFunction),
        };
        Box::pin(std::future::ready(answer))
    }
}

impl Connection {
    fn is_trigger_high(&self) -> bool {
        self.is_trigger_high.load(Ordering::SeqCst)
    }

    /// Many controllers write their outputs again in every cycle, so only the rising edge acts.
    fn set_trigger(&self, is_high: bool) -> Result<(), ExceptionCode> {
        let was_high = self.is_trigger_high.swap(is_high, Ordering::SeqCst);
        if is_high && !was_high { self.board.trigger(self.peer) } else { Ok(()) }
    }

    fn read(&self, first: u16, count: u16, respond: fn(Vec<u16>) -> Response) -> PendingAnswer {
        let is_trigger_high = self.is_trigger_high();
        self.off_the_runtime(move |board, peer| {
            let wanted = within(Register::COUNT, first, count)?;
            let mut words = board.words(wanted.contains(&(Register::Verdict as usize)).then_some(peer))?;
            words[Register::Trigger as usize] = is_trigger_high.into();
            Ok(respond(words[wanted].to_vec()))
        })
    }

    fn read_bits(&self, first: u16, count: u16) -> PendingAnswer {
        self.off_the_runtime(move |board, _| {
            let bits = board::bits(&board.words(None)?);
            Ok(Response::ReadDiscreteInputs(bits[within(bits.len(), first, count)?].to_vec()))
        })
    }

    /// For what may read the record.
    fn off_the_runtime(&self, work: impl FnOnce(&Board, IpAddr) -> Answer + Send + 'static) -> PendingAnswer {
        let (board, peer) = (self.board.clone(), self.peer);
        let answer = task::spawn_blocking(move || work(&board, peer));
        Box::pin(async { answer.await.unwrap_or(Err(ExceptionCode::ServerDeviceFailure)) })
    }
}

fn within(length: usize, first: u16, count: u16) -> Result<Range<usize>, ExceptionCode> {
    let wanted = usize::from(first)..usize::from(first) + usize::from(count);
    match count {
        0 => Err(ExceptionCode::IllegalDataValue),
        _ if wanted.end > length => Err(ExceptionCode::IllegalDataAddress),
        _ => Ok(wanted),
    }
}
