// Keeps the market clock and every countdown running, from the server's time and never from this computer's.

const MINUTE = 60_000;
const wallTime = new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/Istanbul", timeStyle: "medium" });
const language = document.documentElement.lang;
// Turkish has "s" and "d" as its narrow hours and minutes, which read as seconds and days.
const unitDisplay = language === "en" ? "narrow" : "short";
const UNITS = Object.entries({ day: 86_400, hour: 3600, minute: 60, second: 1 }).map(([unit, seconds]) => ({
  seconds,
  words: new Intl.NumberFormat(language, { style: "unit", unit, unitDisplay }),
}));
let reading = { stamp: null, market: 0, at: 0 };

/** In its two largest units, such as "3h 30m", so that it is not taken for a time of day. */
function timeLeft(milliseconds) {
  const left = Math.max(Math.floor(milliseconds / 1000), 0);
  const largest = UNITS.findIndex(({ seconds }) => left >= seconds || seconds === 60);
  const [large, small] = UNITS.slice(largest);
  const parts = [Math.floor(left / large.seconds), Math.floor((left % large.seconds) / small.seconds)];
  return `${large.words.format(parts[0])} ${small.words.format(parts[1])}`;
}

function tick() {
  const clock = document.querySelector("[data-clock]");
  if (!clock) return;
  if (reading.stamp !== clock.dataset.clock) {
    reading = { stamp: clock.dataset.clock, market: Date.parse(clock.dataset.clock), at: performance.now() };
  }
  const now = reading.market + performance.now() - reading.at;
  clock.textContent = wallTime.format(now);
  for (const countdown of document.querySelectorAll("[data-countdown]")) {
    const left = Date.parse(countdown.dataset.countdown) - now;
    countdown.textContent = timeLeft(left);
    countdown.classList.toggle("soon", left < 30 * MINUTE);
    countdown.classList.toggle("imminent", left < 5 * MINUTE);
    if (left <= 0 && countdown.closest(".gates") && !countdown.dataset.passed) {
      countdown.dataset.passed = "yes";
      document.body.dispatchEvent(new Event("clock:due"));
    }
  }
}

tick();
setInterval(tick, 500);
document.addEventListener("htmx:afterSwap", tick);
