//! Tests of the retry policy, on a simulated machine with a simulated clock.

use wgpu::{Backend, DeviceType};

use super::*;

fn adapter(name: &str, backend: Backend, device_type: DeviceType) -> AdapterId {
    AdapterId { backend, index: 0, name: name.into(), device_type }
}

fn discrete() -> AdapterId {
    adapter("discrete", Backend::Vulkan, DeviceType::DiscreteGpu)
}

fn integrated() -> AdapterId {
    adapter("integrated", Backend::Vulkan, DeviceType::IntegratedGpu)
}

fn software() -> AdapterId {
    adapter("software", Backend::Vulkan, DeviceType::Cpu)
}

fn opengl() -> AdapterId {
    adapter("opengl", Backend::Gl, DeviceType::Other)
}

struct Machine {
    chooser: Chooser,
    /// The adapters that exist now, best first.
    adapters: Vec<AdapterId>,
    now: Instant,
    searches: usize,
}

impl Machine {
    fn new(adapters: &[AdapterId]) -> Self {
        let chooser = Chooser::new(GpuOptions::default());
        Self { chooser, adapters: adapters.to_vec(), now: Instant::now(), searches: 0 }
    }

    /// Waits for the chooser's delay, and makes one search.
    fn search(&mut self) -> Result<Option<AdapterId>> {
        self.now += self.chooser.delay(self.now);
        self.searches += 1;
        let filter = self.chooser.next_filter(self.now).unwrap();
        let found = self.adapters.iter().find(|adapter| filter.allows(adapter)).cloned();
        if found.is_none() {
            self.chooser.accept(SearchResult::NoAdapter, self.now)?;
        }
        Ok(found)
    }

    /// Searches until an adapter is found or the chooser gives up.
    fn choose(&mut self) -> Result<AdapterId> {
        loop {
            assert!(self.searches < 1000, "the chooser never gives up");
            if let Some(adapter) = self.search()? {
                return Ok(adapter);
            }
        }
    }

    fn fail_next(&mut self, kind: ErrorKind) -> AdapterId {
        let adapter = self.choose().unwrap();
        self.chooser.record_failure(&adapter, GpuError::new(kind, "a fault"), self.now);
        adapter
    }

    fn draw_and_lose_next(&mut self, drawing_time: Duration) -> AdapterId {
        let adapter = self.choose().unwrap();
        self.chooser.record_frame(&adapter, GpuOptions::default().msaa, self.now);
        self.now += drawing_time;
        self.chooser.record_failure(&adapter, GpuError::new(ErrorKind::Lost, "a reset"), self.now);
        adapter
    }
}

#[test]
fn an_adapter_that_rejects_a_request_is_replaced_at_once() {
    let mut machine = Machine::new(&[discrete(), software()]);
    let start = machine.now;
    assert_eq!(machine.fail_next(ErrorKind::Rejected), discrete());
    assert_eq!(machine.fail_next(ErrorKind::Unavailable), software());
    let message = machine.choose().unwrap_err().to_string();
    assert_eq!(machine.now, start);
    assert!(message.contains("discrete [Vulkan, discrete GPU] failed: a fault"), "{message}");
    assert!(message.contains("software [Vulkan, software] failed: a fault"), "{message}");
}

#[test]
fn a_lost_device_gets_three_retries_with_growing_delays() {
    let mut machine = Machine::new(&[discrete(), integrated()]);
    let mut delays = Vec::new();
    for _ in 0..4 {
        assert_eq!(machine.fail_next(ErrorKind::Lost), discrete());
        delays.push(machine.chooser.delay(machine.now).as_millis());
    }
    assert_eq!(delays, [0, 100, 800, 0]);
    assert_eq!(machine.choose().unwrap(), integrated());
}

#[test]
fn no_search_starts_before_the_delay_has_passed() {
    let mut machine = Machine::new(&[discrete()]);
    machine.fail_next(ErrorKind::Lost);
    machine.fail_next(ErrorKind::Lost);
    assert!(machine.chooser.next_filter(machine.now + Duration::from_millis(99)).is_none());
    assert!(machine.chooser.next_filter(machine.now + Duration::from_millis(100)).is_some());
}

#[test]
fn only_five_seconds_of_drawing_reset_the_count_of_losses() {
    let mut machine = Machine::new(&[discrete()]);
    for _ in 0..10 {
        machine.draw_and_lose_next(Duration::from_secs(5));
    }
    for _ in 0..3 {
        machine.draw_and_lose_next(Duration::from_millis(4999));
    }
    let message = machine.choose().unwrap_err().to_string();
    assert!(message.contains("gave up after 4 tries"), "{message}");
}

#[test]
fn a_gpu_that_disappears_is_awaited_for_thirty_seconds_before_a_worse_one_is_used() {
    for fallback in [software(), opengl()] {
        let mut machine = Machine::new(&[discrete(), fallback.clone()]);
        machine.draw_and_lose_next(Duration::from_secs(60));
        machine.adapters.remove(0);
        let lost_at = machine.now;
        assert_eq!(machine.choose().unwrap(), fallback);
        assert_eq!(machine.now - lost_at, Duration::from_secs(30));
        assert!(machine.searches <= 62, "{} searches", machine.searches);
    }
}

#[test]
fn a_gpu_that_returns_in_time_is_used_again() {
    let mut machine = Machine::new(&[discrete(), software()]);
    machine.draw_and_lose_next(Duration::from_secs(1));
    machine.fail_next(ErrorKind::Unavailable);
    assert!(!machine.chooser.is_waiting(machine.now));
    assert_eq!(machine.search().unwrap(), None);
    for _ in 0..20 {
        assert_eq!(machine.fail_next(ErrorKind::Unavailable), discrete());
    }
    assert!(machine.chooser.is_waiting(machine.now));
    assert_eq!(machine.choose().unwrap(), discrete());
    machine.chooser.record_frame(&discrete(), 4, machine.now);
    assert!(!machine.chooser.is_waiting(machine.now));
}

#[test]
fn another_gpu_on_the_same_backend_takes_over_without_a_wait() {
    let mut machine = Machine::new(&[discrete(), integrated()]);
    machine.draw_and_lose_next(Duration::from_secs(1));
    machine.adapters.remove(0);
    assert_eq!(machine.search().unwrap(), Some(integrated()));
}

#[test]
fn the_error_mentions_a_wait_only_if_there_was_one() {
    let never_drew = format!("{:#}", Machine::new(&[]).choose().unwrap_err());
    assert!(never_drew.starts_with("found no graphics adapter"), "{never_drew}");

    let mut machine = Machine::new(&[discrete()]);
    machine.draw_and_lose_next(Duration::from_secs(1));
    machine.adapters.clear();
    let message = format!("{:#}", machine.choose().unwrap_err());
    assert!(message.starts_with("waited 30 s for the GPU"), "{message}");
}
