package dev.phygate.gateway.admin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class DeviceNamesTest {
  @Test
  void theLimitAppliesToTheComposedName() {
    String fourCharsForThreeBytes = "\u03b1\u0313\u0300\u0345";
    assertThat(DeviceNames.checked(fourCharsForThreeBytes.repeat(21)))
        .isEqualTo("\u1f82".repeat(21));
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aLongRunOfAccentsIsRefusedWithoutSortingIt() {
    assertThatThrownBy(() -> DeviceNames.checked("a" + "\u0301\u0316".repeat(1_000_000)))
        .hasMessage("a device's name has 1 to 64 bytes");
  }
}
