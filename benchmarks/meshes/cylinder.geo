// The channel and cylinder of Schäfer and Turek's benchmark. Mesh it with: gmsh -2 cylinder.geo
far = 0.08;
near = 0.02;
Point(1) = {0, 0, 0, far};
Point(2) = {2.2, 0, 0, far};
Point(3) = {2.2, 0.41, 0, far};
Point(4) = {0, 0.41, 0, far};
Point(5) = {0.2, 0.2, 0, near};
Point(6) = {0.25, 0.2, 0, near};
Point(7) = {0.2, 0.25, 0, near};
Point(8) = {0.15, 0.2, 0, near};
Point(9) = {0.2, 0.15, 0, near};
For k In {1:4}
  Line(k) = {k, k % 4 + 1};
  Circle(k + 4) = {k + 5, 5, k % 4 + 6};
EndFor
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

Physical Curve("inflow", 1) = {4};
Physical Curve("outflow", 2) = {2};
Physical Curve("walls", 3) = {1, 3};
Physical Curve("cylinder", 4) = {5:8};
Physical Surface("fluid", 5) = {1};
