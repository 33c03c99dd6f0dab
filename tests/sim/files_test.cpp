#include <numbers>

#include "shared/random.h"
#include "sim/files/obj_file.h"
#include "support/colonies.h"
#include "support/pictures.h"

namespace throng {
namespace {

/// Seen along z, and counting triangles of either winding as positive.
double area_of(const ObjFile& file) {
    double area = 0;
    for (const auto& corners : file.triangles) {
        const auto& a = file.vertices[corners[0]];
        const auto& b = file.vertices[corners[1]];
        const auto& c = file.vertices[corners[2]];
        area += std::abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
    }
    return area;
}

TEST(ObjFiles, WhatExportersWriteGivesOneSurface) {
    const std::string vertices = "v 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\n";
    const ObjFile plain = *ObjFile::parse(vertices + "f 1 2 3 4\n", "a.obj");
    EXPECT_EQ(area_of(plain), 6);
    std::vector<std::string> forms = saved_forms(vertices + "\nf 1 2 3 4\n");
    forms.insert(forms.end(), {vertices + "f -4 -3 -2 -1",
                               "mtllib gone.mtl\no K\xf6ln\n" + vertices +
                                   "usemtl x\ns off\nf 1/1/1 2//2 3/3 4 # A quad",
                               "f 1 2 \\\n 3 4\n" + vertices,
                               "v 0 0 0 1 0 0\nv\t+2.0e0 0 0 1\nvn 0 0 1\nvt 0 0\nv 2 3 0\nv 0 3 "
                               "-0\nl 1 2\nf 1 2 3 4\n"});
    for (const std::string& form : forms) {
        const auto file = ObjFile::parse(form, "a.obj");
        ASSERT_TRUE(succeeds(file)) << form;
        EXPECT_EQ(file->vertices, plain.vertices);
        EXPECT_EQ(file->triangles, plain.triangles);
    }
}

TEST(ObjFiles, ConcavePolygonsKeepTheirOutline) {
    Random random(1);
    for (int round = 0; round < 200; ++round) {
        const int corners = random.between(4, 40);
        const double turn = (round % 2 == 0 ? 2 : -2) * std::numbers::pi / corners;
        std::vector<double> radii(corners);
        std::generate(radii.begin(), radii.end(), [&] { return random.uniform(0.2, 5); });
        std::string text;
        std::string face = "f";
        double area = 0;
        for (int corner = 0; corner < corners; ++corner) {
            text += fmt::format("v {} {} 7\n", radii[corner] * std::cos(turn * corner),
                                radii[corner] * std::sin(turn * corner));
            face += fmt::format(" {}", corner + 1);
            area += radii[corner] * radii[(corner + 1) % corners] * std::abs(std::sin(turn)) / 2;
        }
        EXPECT_NEAR(area_of(*ObjFile::parse(text + face, "star.obj")), area, 1e-6) << round;
    }
}

TEST(ObjFiles, ABrokenOneIsRefusedWithItsLineAndCause) {
    const std::string three = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
    std::string long_face = three + "f";
    for (size_t corner = 0; corner <= ObjFile::kMaxCorners; ++corner) {
        long_face += " 1";
    }
    for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
             {"", "no faces"},
             {three + "f 1 2 4", "a.obj:4: a face names the vertex '4'"},
             {three + "f 1 2 -4", "'-4'"},
             {three + "f 0 1 2", "'0'"},
             {three + "f 1 2", "not 2"},
             {"v 1,5 2 3", "a.obj:1: a vertex needs three numbers"},
             {"v nan 2 3", "'nan'"},
             {"v 1 2", "fewer"},
             {long_face, "3 to 1024 corners"},
             {std::string("Kaydara FBX Binary  \0\x1a\0\xe8", 24), "not an OBJ file"}}) {
        EXPECT_TRUE(fails_with(ObjFile::parse(text, "a.obj"), message)) << text.substr(0, 60);
    }
}

TEST(TerrainFiles, HugeAndMissingOnesAreRefusedAtOnce) {
    const ScratchFolder folder;
    std::filesystem::resize_file(folder.write("huge", ""), size_t{1} << 32);
    EXPECT_TRUE(fails_with(ObjFile::load(folder / "huge"), "larger than the limit"));
    EXPECT_TRUE(fails_with(Image::load(folder / "huge"), "larger than the limit"));
    EXPECT_TRUE(fails_with(Image::load(folder / "none.png"), "none.png"));
    const std::string wide =
        png_of(Image::kMaxSide + 1, 1, [](int, int) { return Image::Pixel(); });
    EXPECT_TRUE(fails_with(Image::decode(bytes_of(wide)), "4097 by 1 pixels"));
    EXPECT_TRUE(fails_with(Image::decode(bytes_of("GIF89a")), "neither a PNG"));
}

TEST(Images, ABmpOfNibbleRunsIsExpanded) {
    ByteWriter file;
    file.append(bytes_of("BM"));
    for (const uint32_t field :
         {0U, 0U, 54U + 64, 40U, 5U, 2U, 0x40001U, 2U, 0U, 0U, 0U, 16U, 0U}) {
        file.number(field, 4);
    }
    for (uint32_t colour = 0; colour < 16; ++colour) {
        file.number(colour << 16, 4);
    }
    // A run of two colours in turn; then three pixels one by one, and a run of two.
    file.append(Bytes{5, 0x12, 0, 0, 0, 3, 0x34, 0x50, 2, 0x66, 0, 1});
    const auto image = Image::decode(file.take());
    ASSERT_TRUE(succeeds(image));
    std::vector<int> reds;
    for (const Image::Pixel& pixel : image->pixels) {
        reds.push_back(pixel[0] / 257);
    }
    EXPECT_EQ(reds, (std::vector{3, 4, 5, 6, 6, 1, 2, 1, 2, 1}));
}

TEST(TerrainFiles, AHeightMapKeepsAllSixteenBitsUnderAnyName) {
    const ScratchFolder folder;
    // In eight bits, this would be flat.
    folder.write("höhen karte.png", png_of(2, 2, [](int column, int) {
                     const auto grey = static_cast<uint16_t>(100 * column);
                     return Image::Pixel{grey, grey, grey, Image::kFull};
                 }));
    const Colony colony(
        "agents = 200\nworld.width = 30\nnest = [{ spread = 12 }]\n"
        "ground = [{ heights = 'höhen karte.png', size = 6553.5 }]",
        folder / "");
    EXPECT_LT(
        colony.mean([](const AntPose& ant) { return std::abs(ant.foot[2] - ant.foot[0] / 3); }),
        0.1);
}

TEST(TerrainFiles, EveryPublicImageAndMeshCarriesAnts) {
    const auto images = test_data("images");
    if (!images) {
        GTEST_SKIP() << "no test data";
    }
    int files = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(images->parent_path())) {
        const std::string kind = entry.path().extension();
        if (kind == ".obj" || kind == ".png" || kind == ".bmp") {
            SCOPED_TRACE(entry.path());
            Colony colony(fmt::format("agents = 30\nworld.width = 40\nground = [{{ {} = '{}' }}]",
                                      kind == ".obj" ? "mesh" : "heights", entry.path().string()));
            const std::vector<AntPose> before = colony.ants();
            EXPECT_GT(colony.run(100).mean(
                          [&](const AntPose& ant) { return ant.foot != before[ant.id].foot; }),
                      0.9);
            ++files;
        }
    }
    EXPECT_GE(files, 16);
}

TEST(Images, PublicOnesOfOnePictureAgreeAndCutOnesAreRefused) {
    const auto folder = test_data("images");
    if (!folder) {
        GTEST_SKIP() << "no test data";
    }
    const auto pixels = [&](const char* name) { return Image::load(*folder / name)->pixels; };
    for (const char* same_picture : {"pal8topdown.bmp", "pal8v5.bmp", "pal8rle.bmp"}) {
        EXPECT_EQ(pixels(same_picture), pixels("pal8.bmp")) << same_picture;
    }
    EXPECT_EQ(pixels("rgb32.bmp"), pixels("rgb24.bmp"));
    const std::string png = read_bytes(*folder / "basi2c08.png");
    EXPECT_TRUE(fails_with(Image::decode(bytes_of(png.substr(0, 90))), "damaged"));
    const std::string runs = read_bytes(*folder / "pal8rle.bmp");
    for (size_t size = 2; size < runs.size() - 200; size += size < 70 ? 1 : 397) {
        EXPECT_FALSE(Image::decode(bytes_of(runs.substr(0, size)))) << size;
    }
}

}  // namespace
}  // namespace throng
