// Read before the C++ that stanc writes, so that only what the sampler runs is compiled.
//
// Stan's base class asks a model for sixteen copies of its density: with and without constants, a Jacobian and
// gradients, for two kinds of vector. This class stands between the two, and answers with the one that NUTS uses.
// It likewise keeps one of the two copies of the code that writes a draw.
#include <stan/model/model_header.hpp>

namespace stan {
namespace model {

template <typename Model>
class sampling_only : public model_base_crtp<sampling_only<Model>> {
 public:
  // `cold` tells the compiler to spend little on the code that reads the data, which runs once.
  [[gnu::cold, gnu::noinline]] explicit sampling_only(size_t n_parameters)
      : model_base_crtp<sampling_only>(n_parameters) {}

  // `propto` is ignored. The sampler asks for the constants only to see that a starting point's density is finite.
  template <bool propto, bool jacobian, typename T>
  T log_prob(Eigen::Matrix<T, -1, 1>& point, std::ostream* messages) const {
    if (!jacobian) {
      throw std::logic_error("Broodline compiled this program for sampling, so its density always has the Jacobian.");
    }
    return density(point, messages);
  }

  template <bool propto, bool jacobian, typename T>
  T log_prob(std::vector<T>& point, std::vector<int>&, std::ostream* messages) const {
    Eigen::Matrix<T, -1, 1> copy = math::to_vector(point);
    return log_prob<propto, jacobian>(copy, messages);
  }

  template <typename Rng>
  void write_array(Rng& rng, std::vector<double>& point, std::vector<int>& integers, std::vector<double>& draw,
                   bool transformed, bool generated, std::ostream* messages) const {
    model().write_array(rng, point, integers, draw, transformed, generated, messages);
  }

  template <typename Rng>
  void write_array(Rng& rng, Eigen::VectorXd& point, Eigen::VectorXd& draw, bool transformed, bool generated,
                   std::ostream* messages) const {
    std::vector<double> copy = math::to_array_1d(point), written;
    std::vector<int> integers;
    write_array(rng, copy, integers, written, transformed, generated, messages);
    draw = math::to_vector(written);
  }

 private:
  const Model& model() const { return static_cast<const Model&>(*this); }

  math::var density(Eigen::Matrix<math::var, -1, 1>& point, std::ostream* messages) const {
    return model().template log_prob<true, true>(point, messages);
  }

  double density(Eigen::VectorXd& point, std::ostream* messages) const {
    math::nested_rev_autodiff scope;
    Eigen::Matrix<math::var, -1, 1> variables = point;
    return density(variables, messages).val();
  }
};

}  // namespace model
}  // namespace stan

#define model_base_crtp sampling_only
