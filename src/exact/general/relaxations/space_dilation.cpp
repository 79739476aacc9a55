#include "exact/general/relaxations/space_dilation.hpp"

#include <cmath>
#include <utility>

#include "exact/general/relaxations/vectors.hpp"

namespace mega::exact::general {

void SpaceDilation::jump_to(std::vector<double> point) {
  point_ = std::move(point);
  direction_.clear();
}

void SpaceDilation::step(std::span<const double> subgradient, double shortfall) {
  if (!direction_.empty() && dot(direction_, subgradient) > 0) {
    step_ *= 1.2;
  } else {
    turn(subgradient);
    if (step_ == 0) step_ = 0.3 * shortfall / std::max(dot(direction_, subgradient), 1e-9);
  }
  add_multiple(point_, step_, direction_);
}

std::vector<double> SpaceDilation::times_metric(std::span<const double> vector) const {
  const std::size_t n = point_.size();
  std::vector<double> product(n);
  for (std::size_t i = 0; i < n; ++i) {
    if (vector[i] != 0) add_multiple(product, vector[i], {&metric_[i * n], n});
  }
  return product;
}

void SpaceDilation::turn(std::span<const double> subgradient) {
  const std::size_t n = point_.size();
  std::vector<double> product = times_metric(subgradient);
  if (!direction_.empty()) {
    std::vector<double> across = product;
    add_multiple(across, -1, last_product_);
    const double norm = dot(across, subgradient) - dot(across, last_subgradient_);
    if (norm > 0) {
      const double factor = (1 / (dilation_ * dilation_) - 1) / norm;
      for (std::size_t i = 0; i < n; ++i)
        add_multiple({&metric_[i * n], n}, factor * across[i], across);
      add_multiple(product, factor * dot(across, subgradient), across);
    }
  }
  const double norm = dot(product, subgradient);
  direction_.assign(n, 0);
  if (norm > 0) add_multiple(direction_, 1 / std::sqrt(norm), product);
  last_subgradient_.assign(subgradient.begin(), subgradient.end());
  last_product_ = std::move(product);
}

}  // namespace mega::exact::general
