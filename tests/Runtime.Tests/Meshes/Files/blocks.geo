// Two unit cubes side by side, with groups of every kind. The files beside this one were saved from it by Gmsh 4.8:
//   gmsh -3 blocks.geo -o blocks-41.msh
//   gmsh -3 blocks.geo -o blocks-41-binary-partitioned.msh -bin -part 3 -part_ghosts -save_all
//   gmsh -3 blocks.geo -o blocks-40-parametric.msh -format msh40 -save_parametric
//   gmsh -3 blocks.geo -o blocks-22-partition-groups.msh -format msh22 -part 2 -setnumber Mesh.PartitionOldStyleMsh2 0
//   gmsh -3 blocks.geo -o blocks-22-binary-quadratic.msh -format msh22 -bin -order 2
SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
Box(2) = {1, 0, 0, 1, 1, 1};
BooleanFragments{Volume{1, 2}; Delete;}{}
MeshSize{PointsOf{Volume{1, 2};}} = 2;

Physical Volume("côté gauche", 1) = {1};
Physical Volume("all", 2000000000) = {1, 2};
Physical Surface("interface", 1) = {2};
Physical Surface(7) = {1, -7};
Physical Surface("negative", -4) = {3};
Physical Surface("both", 9) = {1, 2};
Physical Curve("edge", 3) = {1};
