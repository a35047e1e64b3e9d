// Read before the C++ that stanc writes, so that each operation on vectors is compiled once.
//
// Stan's functions return unevaluated expressions, whose C++ type spells out the whole formula. Every `a + b` in a
// program is then a new function to compile. The functions here call Stan's own and evaluate the result at once, so
// that operands have only a few types. A function that is not listed works as before.
#include <stan/model/model_header.hpp>

namespace broodline {

template <typename T, bool = stan::is_eigen<T>::value>
struct evaluated {
  using type = T;
};

// Parameters go to the memory that Stan frees after each gradient, where its functions would copy them anyway.
template <typename T>
struct evaluated<T, true> {
  using plain = stan::plain_type_t<T>;
  using type = std::conditional_t<stan::is_var<typename T::Scalar>::value, stan::math::arena_matrix<plain>, plain>;
};

template <typename T>
using evaluated_t = typename evaluated<std::decay_t<T>>::type;

template <typename T>
evaluated_t<T> evaluate(T&& x) {
  return evaluated_t<T>(std::forward<T>(x));
}

// It copies only what is not of the evaluated type already.
template <typename T>
std::conditional_t<std::is_same<T, evaluated_t<T>>::value, const T&, const evaluated_t<T>> operand(const T& x) {
  return x;
}

}  // namespace broodline

// compiling.py has stanc put the program in this namespace, so its `stan::math::add` finds the one here first.
namespace program_namespace {
namespace stan {
using namespace ::stan;

namespace math {
using namespace ::stan::math;

#define BROODLINE_EAGER(name)                                \
  template <typename... T>                                   \
  auto eager_##name(const T&... x) {                         \
    return broodline::evaluate(::stan::math::name(x...));    \
  }                                                          \
  template <typename... T>                                   \
  auto name(const T&... x) {                                 \
    return math::eager_##name(broodline::operand(x)...);     \
  }

BROODLINE_EAGER(add)
BROODLINE_EAGER(subtract)
BROODLINE_EAGER(minus)
BROODLINE_EAGER(multiply)
BROODLINE_EAGER(divide)
BROODLINE_EAGER(elt_multiply)
BROODLINE_EAGER(elt_divide)
BROODLINE_EAGER(square)
BROODLINE_EAGER(sqrt)
BROODLINE_EAGER(inv)
BROODLINE_EAGER(inv_square)
BROODLINE_EAGER(inv_sqrt)
BROODLINE_EAGER(exp)
BROODLINE_EAGER(expm1)
BROODLINE_EAGER(log)
BROODLINE_EAGER(log1p)
BROODLINE_EAGER(log1m)
BROODLINE_EAGER(log1p_exp)
BROODLINE_EAGER(log1m_exp)
BROODLINE_EAGER(logit)
BROODLINE_EAGER(inv_logit)
BROODLINE_EAGER(log_inv_logit)
BROODLINE_EAGER(log1m_inv_logit)
BROODLINE_EAGER(lgamma)
BROODLINE_EAGER(sum)
BROODLINE_EAGER(mean)
BROODLINE_EAGER(dot_product)
BROODLINE_EAGER(append_row)
BROODLINE_EAGER(to_vector)
BROODLINE_EAGER(to_matrix)
BROODLINE_EAGER(transpose)
BROODLINE_EAGER(rep_vector)
BROODLINE_EAGER(rep_row_vector)
BROODLINE_EAGER(rep_matrix)

// These take a part of something, so they do not copy the whole of it first.
#define BROODLINE_PART(name)                                 \
  template <typename... T>                                   \
  auto name(const T&... x) {                                 \
    return broodline::evaluate(::stan::math::name(x...));    \
  }

BROODLINE_PART(head)
BROODLINE_PART(tail)
BROODLINE_PART(segment)
BROODLINE_PART(col)

#undef BROODLINE_EAGER
#undef BROODLINE_PART

template <bool propto, typename... T>
auto normal_lpdf(const T&... x) {
  return ::stan::math::normal_lpdf<propto>(broodline::operand(x)...);
}

// Every declaration calls this, and Stan's own would be copied into each.
[[gnu::noinline]] inline void validate_non_negative_index(const char* name, const char* formula, int size) {
  ::stan::math::validate_non_negative_index(name, formula, size);
}

}  // namespace math

namespace model {
using namespace ::stan::model;

// Stan's own copies the array of indices at every use.
struct index_multi {
  explicit index_multi(const std::vector<int>& places) : places(places) {}
  const std::vector<int>& places;
};

template <typename Index>
const Index& for_stan(const Index& index) {
  return index;
}

inline ::stan::model::index_multi for_stan(const index_multi& index) {
  return ::stan::model::index_multi(index.places);
}

// x[...]. What is indexed is not copied, since one element may be all that is wanted.
template <typename T, typename... Index>
auto rvalue(const T& x, const char* name, const Index&... index) {
  return broodline::evaluate(::stan::model::rvalue(x, name, for_stan(index)...));
}

// x[places], for a vector.
template <typename T, require_eigen_vector_t<T>* = nullptr>
broodline::evaluated_t<T> rvalue(const T& x, const char* name, const index_multi& index) {
  broodline::evaluated_t<T> chosen(static_cast<Eigen::Index>(index.places.size()));
  for (Eigen::Index i = 0; i < chosen.size(); ++i) {
    ::stan::math::check_range("vector[multi] indexing", name, x.size(), index.places[i]);
    chosen.coeffRef(i) = x.coeff(index.places[i] - 1);
  }
  return chosen;
}

// x[...] = y
template <typename T, typename U, typename... Index>
void assign(T&& x, U&& y, const char* name, const Index&... index) {
  ::stan::model::assign(std::forward<T>(x), std::forward<U>(y), name, for_stan(index)...);
}

// x = y, with Stan's checks. Its own builds their messages even when the sizes match.
template <typename Scalar, int rows, int columns, typename U, require_eigen_t<U>* = nullptr>
void assign(Eigen::Matrix<Scalar, rows, columns>& x, U&& y, const char* name) {
  if (x.size() != 0) {
    ::stan::math::check_size_match("assign columns", name, x.cols(), "right hand side columns", y.cols());
    ::stan::math::check_size_match("assign rows", name, x.rows(), "right hand side rows", y.rows());
  }
  x = std::forward<U>(y);
}

}  // namespace model
}  // namespace stan
}  // namespace program_namespace
