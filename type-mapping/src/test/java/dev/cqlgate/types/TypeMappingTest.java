package dev.cqlgate.types;

import static dev.cqlgate.types.TypeMapping.VERSION_0;
import static dev.cqlgate.types.TypeMapping.VERSION_1;
import static dev.cqlgate.types.TypeMapping.VERSION_2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.datastax.oss.driver.api.core.type.DataTypes;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypeMappingTest {
  /** The table of DSE 3.1's manual. */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          StrField TextField,                                                      UTF8Type,   UTF8Type
          IntField,                                                                Int32Type,  Int32Type
          LongField,                                                               LongType,   LongType
          FloatField,                                                              FloatType,  FloatType
          DoubleField,                                                             DoubleType, DoubleType
          BinaryField,                                                             BytesType,  BytesType
          UUIDField,                                                               UUIDType,   UUIDType
          ByteField,                                                               BytesType,  Int32Type
          BoolField,                                                               UTF8Type,   BooleanType
          DateField TrieDateField TrieField(date),                                 UTF8Type,   DateType
          ShortField BCDIntField SortableIntField TrieIntField TrieField(integer), UTF8Type,   Int32Type
          BCDLongField SortableLongField TrieLongField TrieField(long),            UTF8Type,   LongType
          SortableFloatField TrieFloatField TrieField(float),                      UTF8Type,   FloatType
          SortableDoubleField TrieDoubleField TrieField(double),                   UTF8Type,   DoubleType
          BCDStrField ExternalFileField RandomSortField,                           UTF8Type,   UTF8Type
          LatLonType PointType GeoHashField,                                       UTF8Type,   UTF8Type
          SpatialRecursivePrefixTreeFieldType DecimalStrField EnumField,           UTF8Type,
          """)
  void versionsZeroAndOneAreThoseOfDse(String names, String underZero, String underOne) {
    for (String name : names.split(" ", -1)) {
      SolrType type = SolrType.named(name).orElseThrow();
      assertThat(VERSION_0.validators(type)).as(name).startsWith(underZero);
      assertThat(VERSION_1.validators(type).stream().findFirst())
          .as(name)
          .isEqualTo(Optional.ofNullable(underOne));
    }
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          text,      StrField,    StrField,        StrField
          ascii,     ,            ,                AsciiStrField
          tinyint,   ,            ,                TrieIntField
          smallint,  ,            ,                TrieIntField
          int,       IntField,    TrieIntField,    TrieIntField
          bigint,    LongField,   TrieLongField,   TrieLongField
          float,     FloatField,  TrieFloatField,  TrieFloatField
          double,    DoubleField, TrieDoubleField, TrieDoubleField
          varint,    ,            ,                VarIntStrField
          decimal,   ,            ,                DecimalStrField
          boolean,   ,            BoolField,       BoolField
          timestamp, ,            TrieDateField,   TrieDateField
          date,      ,            ,                SimpleDateField
          time,      ,            ,                TimeField
          uuid,      UUIDField,   UUIDField,       UUIDField
          timeuuid,  UUIDField,   UUIDField,       TimeUUIDField
          inet,      ,            ,                InetField
          blob,      BinaryField, BinaryField,     BinaryField
          counter,   ,            ,
          duration,  ,            ,
          """)
  void eachVersionGeneratesATypeForTheColumnsThatItCovers(
      String column, String underZero, String underOne, String underTwo) {
    assertThat(TypeMapping.values())
        .extracting(
            mapping ->
                mapping.generatedType(TestCells.type(column)).map(SolrType::name).orElse(null))
        .containsExactly(underZero, underOne, underTwo);
  }

  @Test
  void theValuesOfACollectionDecideWhatFitsIt() {
    SolrType longs = SolrType.named("TrieLongField").orElseThrow();

    assertThat(VERSION_1.fits(longs, DataTypes.listOf(DataTypes.frozenSetOf(DataTypes.BIGINT))))
        .isTrue();
    assertThat(VERSION_1.fits(longs, DataTypes.mapOf(DataTypes.TEXT, DataTypes.BIGINT))).isTrue();
    assertThat(VERSION_1.fits(longs, DataTypes.mapOf(DataTypes.BIGINT, DataTypes.TEXT))).isFalse();
    assertThat(VERSION_2.generatedType(DataTypes.listOf(DataTypes.tupleOf(DataTypes.INT))))
        .isEqualTo(SolrType.named("TupleField"));
  }

  @Test
  void whatFitsVersionOneFitsVersionTwo() {
    assertThat(SolrType.all())
        .allSatisfy(
            type ->
                assertThat(VERSION_2.validators(type).containsAll(VERSION_1.validators(type)))
                    .isTrue());
  }

  @Test
  void thereAreThreeVersions() {
    assertThat(TypeMapping.values())
        .allSatisfy(mapping -> assertThat(TypeMapping.of(mapping.version())).isSameAs(mapping));
    assertThatThrownBy(() -> TypeMapping.of(3)).hasMessageContaining("0, 1 or 2, not 3");
  }
}
