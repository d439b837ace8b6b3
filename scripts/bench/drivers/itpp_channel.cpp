// Prints IT++'s rate in MS/s, with its FIR method, which is its quickest for slow fading. Usage: SAMPLES
#include <itpp/itcomm.h>

#include <chrono>
#include <iostream>

int main(int, char **argv) {
  const int block = 65536, count = std::stod(argv[1]) / block;
  const itpp::cvec x = itpp::randn_c(block);
  itpp::TDL_Channel channel;
  channel.set_norm_doppler(100 / 2.4e6);
  channel.set_correlated_method(itpp::FIR);
  channel.set_LOS("10", "0");
  itpp::AWGN_Channel noise(itpp::inv_dB(-15.0));
  itpp::cvec faded;
  channel.filter(x, faded);

  double sum = 0;
  const auto start = std::chrono::steady_clock::now();
  for (int n = 0; n < count; n++) {
    channel.filter(x, faded);
    sum += std::abs(noise(faded)(0));
  }
  const std::chrono::duration<double, std::micro> us = std::chrono::steady_clock::now() - start;
  std::cout << 1.0 * count * block / us.count() << '\n';
  return sum > 0 ? 0 : 1;
}
