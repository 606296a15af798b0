// A channel with a step on its floor. Mesh it with: gmsh -2 channel.geo
size = 0.2;
Point(1) = {0, 0, 0, size};
Point(2) = {1.4, 0, 0, size};
Point(3) = {1.4, 0.5, 0, size};
Point(4) = {1.6, 0.5, 0, size};
Point(5) = {1.6, 0, 0, size};
Point(6) = {4, 0, 0, size};
Point(7) = {4, 1, 0, size};
Point(8) = {0, 1, 0, size};
For k In {1:8}
  Line(k) = {k, k % 8 + 1};
EndFor
Curve Loop(1) = {1:8};
Plane Surface(1) = {1};

Physical Curve("inflow", 1) = {8};
Physical Curve("outflow", 2) = {6};
Physical Curve("walls", 3) = {1:5, 7};
Physical Surface("fluid", 4) = {1};
