"""Writes this folder's files with the programs that they are named after.

On Debian it needs python3-pandas, python3-scipy, python3-xlsxwriter, python3-xlwt, python3-openpyxl, libeigen3-dev and g++.
Files named a-* hold the matrix T, b-* the vector t, and uncalculated-* formulas with no saved value.
"""
import pathlib
import subprocess
import tempfile

import numpy as np
import openpyxl
import pandas as pd
import scipy.io
import scipy.sparse
import xlsxwriter
import xlwt

T = np.array([[4, 1, 0], [1, 3, 1], [0, 1, 2]])
t = np.array([20, 30, 40])
names = ["x", "y", "z"]

pd.DataFrame(T).to_csv("a-pandas.csv")
pd.DataFrame(T).to_csv("a-pandas-no-index.csv", index=False)
pd.DataFrame(T).to_csv("a-pandas-no-header.csv", header=False)
pd.DataFrame(T * 1.0, names, names).to_csv("a-pandas-german.csv", sep=";", decimal=",")
pd.DataFrame(T).to_excel("a-pandas.xlsx", engine="xlsxwriter")
np.savetxt("a-numpy.txt", T, header="stiffness 3")
scipy.io.mmwrite("a-scipy-dense.mtx", T)
scipy.io.mmwrite("a-scipy-sparse.mtx", scipy.sparse.coo_matrix(T * 1.0))

pd.Series(t).to_csv("b-pandas.csv")
pd.Series(t, name="load").to_csv("b-pandas-named.csv")
pd.Series(t, pd.Index([1, 2, 3], name="node"), name="load").to_csv("b-pandas-nodes.csv")
pd.Series(t).to_excel("b-pandas.xlsx", engine="openpyxl")
np.savetxt("b-numpy.txt", t)
scipy.io.mmwrite("b-scipy.mtx", t[:, None])

for name, mode, value in [("uncalculated-xlsxwriter", "auto", 0), ("uncalculated-xlsxwriter-manual", "manual", 0),
                          ("b-xlsxwriter-formula", "auto", 30)]:
    with xlsxwriter.Workbook(name + ".xlsx") as book:
        book.set_calc_mode(mode)
        sheet = book.add_worksheet()
        sheet.write_column("A1", [20, 0, 40])
        sheet.write_formula("A2", "=10+20", None, value)

with xlsxwriter.Workbook("totals-xlsxwriter.xlsx") as book:
    sheet = book.add_worksheet()
    for row, cells in enumerate([["", "A", "B"], ["A", 10, 30], ["B", 20, 20], ["Total output", "=B2+B3+70", "=C2+C3+150"]]):
        sheet.write_row(row, 0, cells)

book = xlwt.Workbook()
sheet = book.add_sheet("Sheet1")
for row, value in enumerate([20, xlwt.Formula("10+20"), 40]):
    sheet.write(row, 0, value)
book.save("uncalculated-xlwt.xls")

book = openpyxl.Workbook()
for value in [20, "=10+20", 40]:
    book.active.append([value])
book.save("uncalculated-openpyxl.xlsx")

with pd.ExcelWriter("system-pandas.xlsx", engine="xlsxwriter") as book:
    pd.DataFrame(T, names, names).to_excel(book, sheet_name="A")
    pd.Series(t, names, name="load").to_excel(book, sheet_name="b")

sectors = pd.MultiIndex.from_product([["North", "South"], ["Farms", "Mills"]], names=["region", "sector"])
table = pd.DataFrame(np.arange(1, 17).reshape(4, 4) / 100, sectors, sectors)
demand = pd.Series([1, 2, 3, 4], sectors, name="demand").iloc[[2, 3, 0, 1]]
table.to_csv("regions-pandas.csv")
table.iloc[:, [2, 3, 0, 1]].to_csv("regions-pandas-swapped.csv")
table.iloc[:, [2, 3, 0, 1]].to_excel("regions-pandas-swapped.xlsx", engine="xlsxwriter")
demand.to_csv("demand-pandas.csv")
demand.to_excel("demand-pandas.xlsx", engine="xlsxwriter")

with tempfile.TemporaryDirectory() as folder:
    source, program = pathlib.Path(folder, "save.cpp"), pathlib.Path(folder, "save")
    source.write_text("""
        #include <unsupported/Eigen/SparseExtra>
        int main() {
            Eigen::SparseMatrix<double> a = Eigen::MatrixXd{{4, 1, 0}, {1, 3, 1}, {0, 1, 2}}.sparseView();
            Eigen::saveMarket(a, "a-eigen-symmetric.mtx", Eigen::Symmetric);
            Eigen::saveMarketVector(Eigen::Vector3d(20, 30, 40), "b-eigen.mtx");
        }""")
    subprocess.run(["g++", "-I/usr/include/eigen3", source, "-o", program], check=True)
    subprocess.run([program], check=True)
