//! Calls that Direct3D let pass, though they are mistakes.

/// Past this many that break one rule in one call, the rest only add to the last one's count.
const MOST_OF_A_KIND: usize = 8;

/// A mistake that was let pass, however often it was made.
pub(crate) struct Oddity {
    pub call: &'static str,
    /// What became of the call.
    pub outcome: &'static str,
    /// The state, stage or stream that tells it from others of its kind.
    number: u32,
    pub cause: String,
    /// The draws that came before its first time.
    pub first_draw: usize,
    pub count: usize,
}

impl super::Log {
    /// Counts a mistake. Only a new one has its cause put into words.
    #[cold]
    pub fn note(
        &mut self,
        call: &'static str,
        number: u32,
        cause: impl FnOnce() -> String,
        outcome: &'static str,
    ) {
        let alike = self.oddities.iter_mut().filter(|it| (it.call, it.outcome) == (call, outcome));
        match (1..).zip(alike).find(|(nth, it)| it.number == number || *nth == MOST_OF_A_KIND) {
            Some((_, known)) => known.count += 1,
            None => {
                let (cause, first_draw) = (cause(), self.draws);
                self.oddities.push(Oddity { call, outcome, number, cause, first_draw, count: 1 });
            }
        }
    }
}
