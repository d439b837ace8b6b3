// Writes the gains of a one-tap IT++ TDL_Channel as cf32.
// Usage: itpp_gains OUT SAMPLES DOPPLER_OVER_RATE K SEED meds|fir|ifft   (K is a ratio; 0 for Rayleigh)
#include <itpp/itcomm.h>

#include <complex>
#include <fstream>
#include <string>

int main(int argc, char **argv) {
  if (argc != 7) return 2;
  const int samples = std::stoi(argv[2]);
  const double k = std::stod(argv[4]);
  const std::string method = argv[6];
  itpp::RNG_reset(std::stoi(argv[5]));

  itpp::TDL_Channel channel;
  channel.set_norm_doppler(std::stod(argv[3]));
  channel.set_correlated_method(method == "fir" ? itpp::FIR : method == "ifft" ? itpp::IFFT : itpp::Rice_MEDS);
  // The direct path stands still, as in fadecast.
  if (k > 0) channel.set_LOS(itpp::vec(&k, 1), itpp::zeros(1));

  // One call, since the IFFT method starts afresh at each.
  itpp::Array<itpp::cvec> gains;
  channel.generate(samples, gains);

  std::ofstream out(argv[1], std::ios::binary);
  for (int n = 0; n < samples; n++) {
    const std::complex<float> h(gains(0)(n));
    out.write(reinterpret_cast<const char *>(&h), sizeof h);
  }
  out.close();
  return out ? 0 : 1;
}
