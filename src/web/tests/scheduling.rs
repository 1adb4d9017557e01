use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use super::{Limits, Reply, Served, encoded, wait_until};
use crate::support::monitor::Monitor;
use crate::web::slots::{Slots, Weight};

/// A server, and a request that would keep it at work for minutes.
fn with_slow_request(limits: Limits) -> (Served, String) {
    let folder = tempfile::tempdir().unwrap();
    let (file, words) = (folder.path().join("long.xml"), "a b ".repeat(100_000));
    std::fs::write(&file, format!("<TEI><text><body><p>{words}</p></body></text></TEI>")).unwrap();
    let query = encoded(r#"([]{0,900} "a"){5} "b" "b""#);
    (Served::start(file, limits), format!("/api/query?query={query}&strategy=longest"))
}

#[test]
fn a_query_past_its_time_stops_working() {
    let (served, slow) =
        with_slow_request(Limits { time: Duration::from_millis(200), ..Limits::default() });
    served.assert_refuses(&slow, 504, "time limit of 0.2 s");
    wait_until(|| served.site.slots.at_work() == 0);
}

#[test]
fn a_query_left_by_its_client_stops_working() {
    let (served, slow) = with_slow_request(Limits::default());
    let client = served.ask(&slow);
    wait_until(|| served.site.slots.at_work() == 1);
    drop(client);
    wait_until(|| served.site.slots.at_work() == 0);
}

#[test]
fn more_slow_queries_than_slots_do_not_hold_up_a_quick_one() {
    let limits = Limits { slots: 2, slow_slots: 1, ..Limits::default() };
    let (served, slow) = with_slow_request(limits);
    let clients = [(); 3].map(|()| served.ask(&slow));
    wait_until(|| served.site.slots.at_work() == 2);
    assert_eq!(served.json("/api/query?word=a&count")["total"], 100_000);
    for client in clients {
        client.set_nonblocking(true).unwrap();
        assert!(client.peek(&mut [0]).is_err(), "a slow query ended first");
    }
}

#[test]
fn a_full_queue_turns_requests_away_but_not_the_page() {
    let (served, slow) = with_slow_request(Limits { admitted: 1, ..Limits::default() });
    let _client = served.ask(&slow);
    wait_until(|| served.site.slots.at_work() == 1);
    let reply = Reply::read(served.ask("/api/texts"));
    assert_eq!((reply.status, reply.header("retry-after")), (503, "1"));
    assert_eq!(served.get("/").status, 200);
}

#[tokio::test]
async fn slow_work_that_gave_way_runs_again_in_its_turn() {
    let quick_time = Duration::from_millis(10);
    let slots = Slots::new(Limits { slow_slots: 1, quick_time, ..Limits::default() }).unwrap();
    let one_gave_way = Arc::new(AtomicBool::new(false));
    let work = move |monitor: &Monitor| {
        wait_until(|| monitor.check().is_err() || one_gave_way.load(SeqCst));
        one_gave_way.store(true, SeqCst);
        monitor.check().is_ok()
    };
    let (first, second) =
        tokio::join!(slots.run(Weight::Light, work.clone()), slots.run(Weight::Light, work));
    assert!(first.unwrap() && second.unwrap());
}

#[tokio::test]
async fn heavy_work_runs_one_at_a_time() {
    let (slots, running) = (Slots::new(Limits::default()).unwrap(), Arc::new(AtomicUsize::new(0)));
    let work = move |_: &Monitor| {
        running.fetch_add(1, SeqCst);
        std::thread::sleep(Duration::from_millis(50));
        running.fetch_sub(1, SeqCst)
    };
    let (first, second) =
        tokio::join!(slots.run(Weight::Heavy, work.clone()), slots.run(Weight::Heavy, work));
    assert_eq!((first.unwrap(), second.unwrap()), (1, 1));
}

#[tokio::test]
async fn a_panic_costs_one_request_and_no_slot() {
    let slots = Slots::new(Limits { slots: 1, ..Limits::default() }).unwrap();
    let failure = slots.run::<()>(Weight::Light, |_| panic!("on purpose")).await;
    assert_eq!(failure.unwrap_err().status, 500);
    assert_eq!(slots.run(Weight::Light, |_| 7).await.unwrap(), 7);
}
