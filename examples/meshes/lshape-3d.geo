// An L-shaped prism: (-1, 1)² less (-1, 0)², from z = -1 to 0. Mesh it with: gmsh -3 lshape-3d.geo
SetFactory("OpenCASCADE");
Box(1) = {-1, -1, -1, 2, 2, 1};
Box(2) = {-1, -1, -1, 1, 1, 1};
BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
MeshSize{PointsOf{Volume{3};}} = 0.6;

e = 1e-6;
Physical Surface("fixed", 1) = {Surface In BoundingBox{1 - e, -2, -2, 1 + e, 2, 2}, Surface In BoundingBox{-2, 1 - e, -2, 2, 1 + e, 2}};
Physical Surface("left", 2) = Surface In BoundingBox{-1 - e, -2, -2, -1 + e, 2, 2};
Physical Volume("body", 3) = {3};
