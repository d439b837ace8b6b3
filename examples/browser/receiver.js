// A receiver in a web page. Run both, then open http://127.0.0.1:8000 (add ?server=URL for another server):
//   fadecast serve demo --allow-origin http://127.0.0.1:8000
//   npx esbuild examples/browser/receiver.js --bundle --outdir=examples/browser --servedir=examples/browser \
//     --format=esm --serve=127.0.0.1:8000
import { connect, control } from 'fadecast/client';

const url = new URLSearchParams(location.search).get('server') ?? 'ws://127.0.0.1:8765';
const show = (id, text) => (document.getElementById(id).textContent = text);
const showError = (error) => show('weather', error.message);

connect(url, { format: 'cf32' }).subscribe({
  next(message) {
    if (message.type === 'hello' || message.type === 'weather') show('weather', message.state);
    if (message.type !== 'block') return;
    const energy = message.data.reduce((sum, value) => sum + value * value, 0);
    show('power', `${(10 * Math.log10(energy / message.count)).toFixed(1)} dB`);
  },
  error: showError,
  complete: () => show('weather', 'the stream has ended'),
});

document.getElementById('rain').onclick = () => control(url).setWeather('rain').catch(showError);
