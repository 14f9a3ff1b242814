// eigen_family FILE minres|bicgstab : Eigen's method with Jacobi on A x = 1 to a relative residual of 1e-8, set-up included.
// FILE holds n, the n + 1 row starts and the column indices as 32-bit integers, and then the values.
#include <Eigen/Sparse>
#include <unsupported/Eigen/IterativeSolvers>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <vector>
using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Jacobi = Eigen::DiagonalPreconditioner<double>;

template <class T> std::vector<T> take(std::ifstream &file, int count) {
  std::vector<T> items(count);
  file.read(reinterpret_cast<char *>(items.data()), count * sizeof(T));
  return items;
}

template <class Solver> void run(const Matrix &a) {
  Eigen::VectorXd b = Eigen::VectorXd::Ones(a.rows());
  auto start = std::chrono::steady_clock::now();
  Solver solver;
  solver.setTolerance(1e-8).setMaxIterations(100000).compute(a);
  Eigen::VectorXd x = solver.solve(b);
  std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
  std::printf("{\"iterations\": %ld, \"seconds\": %.6f, \"relativeResidual\": %.3e}\n", (long)solver.iterations(), took.count(),
              (b - a * x).norm() / b.norm());
}

int main(int, char **argv) {
  std::ifstream file(argv[1], std::ios::binary);
  int n = take<int>(file, 1)[0];
  auto starts = take<int>(file, n + 1);
  auto indices = take<int>(file, starts[n]);
  auto values = take<double>(file, starts[n]);
  if (!file) return 2;
  Matrix a = Eigen::Map<Matrix>(n, n, starts[n], starts.data(), indices.data(), values.data());
  if (argv[2][0] == 'm') run<Eigen::MINRES<Matrix, Eigen::Lower | Eigen::Upper, Jacobi>>(a);
  else run<Eigen::BiCGSTAB<Matrix, Jacobi>>(a);
}
